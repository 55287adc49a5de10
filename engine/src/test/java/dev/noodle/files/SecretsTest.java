package dev.noodle.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
    private static final Secrets NONE_KNOWN = new Secrets(Map.of(), List.of(), List.of());

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "ghp_, 36",
        "github_pat_, 82",
        "AKIA, 16",
        "sk-ant-, 90",
        "sk-, 48",
        "AIza, 35",
        "xoxb-1, 40",
        "npm_, 36"
    })
    void aWellKnownShapeIsMasked(String start, int length) {
        String token = start + MadeUp.letters(length);
        assertThat(NONE_KNOWN.mask("key=\"" + token + "\";")).isEqualTo("key=\"***\";");
        assertThat(NONE_KNOWN.in(token).toString()).doesNotContain(token).startsWith("[a");
        assertThat(NONE_KNOWN.in(start + "x".repeat(length))).isEmpty();
    }

    @Test
    void aPrivateKeyIsMaskedWholeEvenIfItIsCutOff() {
        String key = MadeUp.privateKey();
        assertThat(NONE_KNOWN.mask("a\n" + key + "\nb")).isEqualTo("a\n***\nb");
        assertThat(NONE_KNOWN.mask(key.substring(0, 150))).isEqualTo("***");
        assertThat(NONE_KNOWN.mask("\"" + key.replace("\n", "\\n") + "\"")).isEqualTo("\"***\"");
        assertThat(NONE_KNOWN.in("if (line.equals(\"" + key.lines().findFirst().orElseThrow() + "\")) {"))
                .isEmpty();
    }

    @Test
    void variablesCountByTheirNames() {
        Secrets secrets = new Secrets(
                Map.of(
                        "SHOP_API_TOKEN", "one-7a",
                        "BOARD", "two-7b",
                        "DATABASE_URL", "postgres://app:three-7c@db/app",
                        "SSH_AUTH_SOCK", "/tmp/agent.1",
                        "GIT_CONFIG_KEY_0", "core.editor",
                        "TOKEN_FILE", "token.txt",
                        "MAX_TOKENS", "200000",
                        "DB_PASSWORD", "postgres"),
                List.of("BOARD"),
                List.of());
        assertThat(secrets.mask("one-7a two-7b three-7c")).isEqualTo("*** *** ***");
        String plain = "/tmp/agent.1 core.editor token.txt 200000 postgres";
        assertThat(secrets.mask(plain)).isEqualTo(plain);
    }

    @Test
    void copiedFilesGiveTheirSecretsAndNotTheirOrdinarySettings() {
        String random = MadeUp.letters(20) + "42";
        String alone = MadeUp.letters(20) + "43";
        AtomicFiles.write(
                folder.resolve(".env"),
                "export DB_PASSWORD='with space $1'\r\nNODE_ENV=production\nSHOP=" + random
                        + "\nADMIN_PASS=sunshine\n");
        AtomicFiles.write(folder.resolve("keys/a.json"), "{\"db\":{\"host\":\"db.local\",\"password\":\"four-7d\"}}");
        AtomicFiles.write(folder.resolve("keys/token"), alone + "\n");
        Secrets secrets = new Secrets(
                Map.of(), List.of(), List.of(folder.resolve(".env"), folder.resolve("keys"), folder.resolve("gone")));

        assertThat(secrets.mask("with space $1, production, " + random + ", db.local, four-7d, sunshine, " + alone))
                .isEqualTo("***, production, ***, db.local, ***, ***, ***");
        assertThat(secrets.in("sunshine and four-7d")).hasToString("[the value of password]");
    }

    @Test
    void aTokenInAnAddressIsMasked() {
        assertThat(NONE_KNOWN.mask("https://bot:" + MadeUp.letters(20) + "42@host/a and ftp://user:pass@host"))
                .isEqualTo("https://bot:***@host/a and ftp://user:pass@host");
    }
}
