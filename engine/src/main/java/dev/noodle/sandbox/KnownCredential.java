package dev.noodle.sandbox;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The usual places of keys and tokens, which a sandbox hides: paths in the home, and variables. */
public enum KnownCredential {
    SSH(".ssh .gnupg .1password", "SSH_AUTH_SOCK SSH_AGENT_PID SSH_ASKPASS GPG_AGENT_INFO"),
    GIT(
            ".git-credentials .git-credential-cache .netrc .config/git/credentials .cache/git/credential .config/gh"
                    + " .config/hub .config/glab-cli",
            "GIT_ASKPASS GITLAB_TOKEN GH_ENTERPRISE_TOKEN"),
    GITHUB_TOKEN("", "GITHUB_TOKEN GH_TOKEN"),
    AWS(
            ".aws",
            "AWS_ACCESS_KEY_ID AWS_SECRET_ACCESS_KEY AWS_SESSION_TOKEN AWS_SHARED_CREDENTIALS_FILE AWS_WEB_IDENTITY_TOKEN_FILE"),
    GOOGLE(".config/gcloud .gsutil .boto", "GOOGLE_APPLICATION_CREDENTIALS"),
    AZURE(".azure", "AZURE_CLIENT_SECRET ARM_CLIENT_SECRET"),
    OTHER_CLOUDS(
            ".kube .docker/config.json .docker/run .docker/desktop .terraform.d/credentials.tfrc.json .vault-token .oci .fly"
                    + " .config/doctl .config/rclone .s3cfg",
            "KUBECONFIG VAULT_TOKEN CLOUDFLARE_API_TOKEN DIGITALOCEAN_ACCESS_TOKEN"),
    PUBLISHING(".pypirc .cargo/credentials .cargo/credentials.toml .gem/credentials .pgpass", ""),
    SERVICE(".config/noodle/service.env", ""),
    DESKTOP(
            ".local/share/keyrings .local/share/kwalletd .password-store .config/op .Xauthority .mozilla .thunderbird"
                    + " .config/google-chrome .config/chromium .config/BraveSoftware .config/microsoft-edge snap/firefox",
            "DBUS_SESSION_BUS_ADDRESS XAUTHORITY DISPLAY WAYLAND_DISPLAY");

    private final String places;
    private final String variables;

    KnownCredential(String places, String variables) {
        this.places = places;
        this.variables = variables;
    }

    List<String> variables() {
        return words(variables).toList();
    }

    /** With the files and sockets that its variables name. */
    Stream<Path> paths(Path home, Map<String, String> environment) {
        Stream<Path> named = words(variables)
                .map(name -> environment.getOrDefault(name, ""))
                .filter(value -> value.startsWith("/"))
                .map(Path::of)
                .filter(file -> !Files.isDirectory(file) && !(Files.isRegularFile(file) && Files.isExecutable(file)));
        Stream<Path> usual = words(places)
                .flatMap(place -> Stream.concat(
                        Stream.of(home.resolve(place)),
                        Stream.of("config", "cache")
                                .filter(kind -> place.startsWith("." + kind + "/"))
                                .flatMap(kind -> Stream.ofNullable(
                                        environment.get("XDG_" + kind.toUpperCase(Locale.ROOT) + "_HOME")))
                                .map(folder -> home.resolve(folder).resolve(place.substring(place.indexOf('/') + 1)))));
        return Stream.concat(usual, named);
    }

    private static Stream<String> words(String list) {
        return Stream.of(list.split(" ", -1)).filter(word -> !word.isEmpty());
    }
}
