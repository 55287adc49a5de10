package dev.noodle.config;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table {@code [notify]}. {@code webhookEnv} is the name of the variable that holds the address. */
public record NoticeConfig(
        @Nullable String command, @Nullable String webhookEnv, boolean desktop, Set<NoticeKind> kinds) {

    /** Null if it names no way to send a notice. */
    static @Nullable NoticeConfig read(TomlTable table) {
        String command = table.text("command");
        String variable = table.text("webhook_env");
        if (variable != null && !variable.matches("[A-Za-z_]\\w*")) {
            throw table.bad(
                    "webhook_env", "must be the name of a variable that holds the address, such as NOODLE_WEBHOOK");
        }
        boolean desktop = table.flag("desktop", false);
        Set<NoticeKind> kinds = kinds(table);
        return command != null || variable != null || desktop
                ? new NoticeConfig(command, variable, desktop, kinds)
                : null;
    }

    private static Set<NoticeKind> kinds(TomlTable table) {
        List<String> known =
                Stream.of(NoticeKind.values()).map(NoticeKind::word).toList();
        List<String> usual = known.stream()
                .filter(word -> !word.equals(NoticeKind.LANDED.word()))
                .toList();
        return table.texts("kinds", usual).stream()
                .map(word -> {
                    if (!known.contains(word)) {
                        throw table.bad(
                                "kinds", "names \"" + word + "\", but the kinds are " + String.join(", ", known));
                    }
                    return NoticeKind.valueOf(word.toUpperCase(Locale.ROOT));
                })
                .collect(Collectors.toUnmodifiableSet());
    }
}
