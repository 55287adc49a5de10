package dev.noodle.git;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whom git names as a commit's author or committer, and their offset from UTC, such as {@code +0100}. */
public record GitIdentity(String name, String email, String zone) {
    private static final Pattern FORM = Pattern.compile("(?d)(.*) <(.*)> \\d+ ([+-]\\d{4})");

    /** From the value of {@code GIT_AUTHOR_IDENT} or {@code GIT_COMMITTER_IDENT}. */
    static Optional<GitIdentity> parse(String value) {
        return Optional.of(FORM.matcher(value))
                .filter(Matcher::matches)
                .map(parts -> new GitIdentity(parts.group(1), parts.group(2), parts.group(3)));
    }

    public String nameAndEmail() {
        return name + " <" + email + ">";
    }
}
