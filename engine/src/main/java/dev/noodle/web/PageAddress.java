package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Hashes;
import dev.noodle.files.Json;
import dev.noodle.files.TextFiles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.function.Uncheck;

/** Where the page is, and the token that opens it. Both are in files, for {@code noodle ui} and for scripts. */
public record PageAddress(int port, String token) {
    private static final String TOKEN = "ui-token";
    private static final String PLACE = "ui.json";
    private static final int CONNECT_MILLIS = 500;

    /** The page that is being served, if there is one. */
    public static Optional<PageAddress> find(Project project) {
        return TextFiles.read(project.runtime(PLACE))
                .flatMap(Json::parse)
                .filter(place -> ProcessHandle.of(place.path("pid").asLong()).isPresent())
                .flatMap(place -> saved(project.runtime(TOKEN))
                        .map(token -> new PageAddress(place.path("port").asInt(), token)))
                .filter(PageAddress::listening);
    }

    /** A killed server leaves its file, and after a reboot or in a new container its process id may be another's. */
    private boolean listening() {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), CONNECT_MILLIS);
            return true;
        } catch (SocketTimeoutException busy) {
            return true;
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }

    /** The token outlives the loop, so that a page which is left open finds the next one. */
    static String token(Project project) {
        Path file = project.runtime(TOKEN);
        return saved(file).orElseGet(() -> {
            byte[] random = new byte[32];
            new SecureRandom().nextBytes(random);
            String token = HexFormat.of().formatHex(random);
            Uncheck.run(() -> Files.deleteIfExists(file));
            Uncheck.run(() -> Files.writeString(
                    Files.createFile(file, PosixFilePermissions.asFileAttribute(ownerOnly())), token + "\n", UTF_8));
            return token;
        });
    }

    /** One that others could have read, or that came with a clone, is no secret. */
    private static Optional<String> saved(Path file) {
        try {
            return Files.getPosixFilePermissions(file, LinkOption.NOFOLLOW_LINKS)
                            .equals(ownerOnly())
                    ? Optional.of(Files.readString(file).strip()).filter(token -> token.matches("[0-9a-f]{64}"))
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Set<PosixFilePermission> ownerOnly() {
        return PosixFilePermissions.fromString("rw-------");
    }

    void publish(Project project) {
        AtomicFiles.write(
                project.runtime(PLACE),
                Json.line(Json.object()
                                .put("port", port)
                                .put("pid", ProcessHandle.current().pid())) + "\n");
    }

    /** A loop that started beside {@code noodle ui} has published its own, which stays. */
    void withdraw(Project project) {
        if (find(project).map(found -> found.port == port).orElse(true)) {
            Folders.deleteQuietly(project.runtime(PLACE));
        }
    }

    /** The address to print. */
    public String url() {
        return "http://localhost:" + port + "/?token=" + token;
    }

    /** An address that works once and briefly, for a browser's command line, which other users can read. */
    public String onceUrl(Instant now) {
        return "http://localhost:" + port + "/?ticket=" + ticket(now.toEpochMilli());
    }

    String ticket(long issued) {
        return issued + "-" + Hashes.sha256(issued + ":" + token);
    }

    /** The token must not reach a log by way of this record. */
    @Override
    public String toString() {
        return "localhost:" + port;
    }
}
