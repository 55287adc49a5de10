package dev.noodle.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What must never be written down: a project's own passwords and tokens, and anything shaped like a well-known one. */
public final class Secrets {
    public static final String MASK = "***";

    private static final int MAX_FILES = 100;
    private static final long MAX_BYTES = 64 << 10;
    private static final Pattern SECRET_NAME = Pattern.compile(
            "(?i)(?:token|secret|passw(?:or)?d|passphrase|credential|api_?key|webhook)(?!.*(?:file|path|dir|env|name|id|type|helper|endpoint)$)"
                    + "|[_.-](?:key|pass|pwd|pat|auth|dsn|salt)$");
    private static final Pattern NO_SECRET = Pattern.compile(
            "(?s).{0,5}|\\d{1,9}|[~.]{1,2}/.*|/[A-Za-z][a-z]++(?:/.*)?|[$<].*|\\*++|https?://[^/@]*+/?"
                    + "|(?i:password|postgres|secret|change_?-?me|example|testing|default|enabled|disabled|required|development|localhost)");
    private static final Pattern RANDOM = Pattern.compile("(?=.*\\d.*\\d)(?=.*[A-Za-z])[\\w+/=-]{16,}+");
    private static final Pattern WORD = Pattern.compile("[A-Z]?[a-z_-]{1,15}");
    private static final Pattern SETTING = Pattern.compile(
            "(?<![\\w.-])([\\w.-]++)[\"']?[ \\t]*+[=:][ \\t]*+(?:\"([^\"\\n]*+)\"|'([^'\\n]*+)'|([^\\s{\\[]\\S*+))");
    private static final Pattern IN_ADDRESS = Pattern.compile("://[^\\s/:@]*+:([^\\s/@]++)@");

    private final List<Secret> known = new ArrayList<>();

    /** {@code name} says what it is, such as "the value of DB_PASSWORD", and may be shown. */
    public record Secret(String name, String value) {
        @Override
        public String toString() {
            return name;
        }
    }

    /**
     * @param named variables that hold a secret, whatever they are called
     * @param files files and folders of settings that git does not have, such as {@code .env}
     */
    public Secrets(Map<String, String> environment, Collection<String> named, List<Path> files) {
        environment.forEach((name, value) -> learn(name, value.strip(), named.contains(name)));
        files.stream().flatMap(Secrets::below).forEach(this::read);
    }

    private void learn(String name, String value, boolean certain) {
        if (certain || SECRET_NAME.matcher(name).find()) {
            add("the value of " + name, value);
        }
        IN_ADDRESS.matcher(value).results().forEach(found -> add("the password in " + name, found.group(1)));
    }

    private void add(String name, String value) {
        if (!NO_SECRET.matcher(value).matches()) {
            known.add(new Secret(name, value));
        }
    }

    private static Stream<Path> below(Path path) {
        try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            return files
                    .limit(MAX_FILES)
                    .filter(file -> Files.isRegularFile(file) && file.toFile().length() <= MAX_BYTES)
                    .toList()
                    .stream();
        } catch (IOException | UncheckedIOException e) {
            return Stream.empty(); // What can't be read is not copied either.
        }
    }

    private void read(Path file) {
        try {
            String text = new String(Files.readAllBytes(file), UTF_8);
            SETTING.matcher(text).results().forEach(setting -> {
                String value = Stream.of(setting.group(2), setting.group(3), setting.group(4))
                        .flatMap(Stream::ofNullable)
                        .findFirst()
                        .orElseThrow();
                learn(setting.group(1), value, RANDOM.matcher(value).matches());
            });
            text.lines()
                    .map(String::strip)
                    .filter(line -> RANDOM.matcher(line).matches() && !line.matches(".*=[^=].*"))
                    .forEach(line -> add("a line of " + file.getFileName(), line));
        } catch (IOException e) {
            // As above.
        }
    }

    /** The text with {@link #MASK} in place of each secret. */
    public String mask(String text) {
        String masked = text;
        // The longest first, since one may be a part of another.
        for (Secret secret : all(text)
                .sorted(Comparator.comparingInt(found -> -found.value().length()))
                .toList()) {
            masked = masked.replace(secret.value(), MASK);
        }
        return masked.contains("@")
                ? IN_ADDRESS.matcher(masked).replaceAll(found -> maskedAddress(found.group(), found.group(1)))
                : masked;
    }

    private static String maskedAddress(String whole, String password) {
        return Matcher.quoteReplacement(RANDOM.matcher(password).matches() ? whole.replace(password, MASK) : whole);
    }

    /** The secrets in the text, but for a password that is an ordinary word, which may be there by chance. */
    public List<Secret> in(String text) {
        return all(text)
                .filter(secret -> !WORD.matcher(secret.value()).matches())
                .distinct()
                .toList();
    }

    private Stream<Secret> all(String text) {
        return Stream.concat(known.stream().filter(secret -> text.contains(secret.value())), SecretShapes.in(text));
    }
}
