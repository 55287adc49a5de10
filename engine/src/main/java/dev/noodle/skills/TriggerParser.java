package dev.noodle.skills;

import dev.noodle.files.Durations;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a trigger from prose, and both from a trigger with a typing mistake. */
final class TriggerParser {
    private static final Pattern EVERY = Pattern.compile("(?i)every (.++)");
    private static final Pattern MEANT_AS_EVERY = Pattern.compile("-?\\d[\\w.,]*+(?: [a-zA-Z]++)?");
    private static final Pattern ON = Pattern.compile("(?i)on:? ([\\w.:/-]*\\w)");
    private static final Set<String> NO_EVENTS = Set.of("demand", "request");
    private static final Pattern MEANT_AS_CRON = Pattern.compile("[\\d*][^ ]*+ [\\d*?][^ ]*+(?: [^ ]++){1,5}");
    private static final Map<String, String> NICKNAMES = Map.of(
            "@hourly", "0 * * * *",
            "@daily", "0 0 * * *",
            "@weekly", "0 0 * * 0",
            "@monthly", "0 0 1 * *",
            "@yearly", "0 0 1 1 *");

    private TriggerParser() {}

    static Optional<Trigger> trigger(String schedule, Consumer<String> warn) {
        String words = schedule.strip().replaceAll("[\\s\\h]++", " ");
        Matcher every = EVERY.matcher(words);
        if (every.matches()) {
            return interval(every.group(1), warn);
        }
        Matcher on = ON.matcher(words);
        if (on.matches() && !NO_EVENTS.contains(on.group(1).toLowerCase(Locale.ROOT))) {
            return Optional.of(new Trigger.On(on.group(1)));
        }
        String line = NICKNAMES.getOrDefault(words, words);
        if (!MEANT_AS_CRON.matcher(line).matches()) {
            return Optional.empty();
        }
        Optional<String> fault = CronLines.fault(line);
        fault.ifPresent(why -> warn.accept("the schedule '" + words + "' never fires: " + why
                + ". A cron line has five fields: minute, hour, day of month, month and day of week."));
        return fault.isPresent() ? Optional.empty() : Optional.of(new Trigger.Cron(line));
    }

    private static Optional<Trigger> interval(String length, Consumer<String> warn) {
        Optional<Duration> interval = Durations.parse(length).filter(time -> !time.isZero());
        if (interval.isEmpty() && MEANT_AS_EVERY.matcher(length).matches()) {
            warn.accept("the schedule 'every " + length
                    + "' never fires. Write a length of time such as 30s, 10m, 2h or 1d.");
        }
        return interval.map(Trigger.Every::new);
    }
}
