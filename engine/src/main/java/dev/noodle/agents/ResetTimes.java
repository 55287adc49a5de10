package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Durations;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds when a usage limit ends. Most CLIs only say so in prose, in local time. */
final class ResetTimes {
    private static final Pattern CLOCK = Pattern.compile(
            "again at (?:([a-z]{3}) (\\d{1,2})(?:st|nd|rd|th)?, (\\d{4}) )?(\\d{1,2}:\\d\\d)\\h?([ap]m)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern WAIT = Pattern.compile(
            "(?:again in|retry in|resets? (?:in|after)) "
                    + "((?:\\d{1,9}(?:\\.\\d{1,9})? ?(?:days?|hours?|minutes?|seconds?|ms|[dhms])(?![a-z]) ?){1,4})",
            Pattern.CASE_INSENSITIVE);

    private ResetTimes() {}

    static @Nullable Instant epoch(JsonNode seconds) {
        long value = seconds.asLong();
        return value > 0 && value < 1L << 35 ? Instant.ofEpochSecond(value) : null;
    }

    /** The time that the message names, read as of when it was {@code said}. */
    static @Nullable Instant in(String message, ZonedDateTime said) {
        Matcher clock = CLOCK.matcher(message);
        if (clock.find()) {
            try {
                LocalDate day = clock.group(1) == null
                        ? said.toLocalDate()
                        : LocalDate.parse(
                                clock.group(1) + " " + clock.group(2) + " " + clock.group(3), format("MMM d uuuu"));
                // The seconds are cut off, so the limit may last to the end of that minute.
                ZonedDateTime reset = day.atTime(LocalTime.parse(clock.group(4) + clock.group(5), format("h:mma")))
                        .atZone(said.getZone())
                        .plusMinutes(1);
                boolean tomorrow = clock.group(1) == null && reset.isBefore(said.minusHours(1));
                return reset.plusDays(tomorrow ? 1 : 0).toInstant();
            } catch (DateTimeParseException e) {
                return null;
            }
        }
        Matcher wait = WAIT.matcher(message);
        return wait.find()
                ? Durations.parse(wait.group(1)).map(said.toInstant()::plus).orElse(null)
                : null;
    }

    private static DateTimeFormatter format(String pattern) {
        return new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(pattern)
                .toFormatter(Locale.ENGLISH);
    }
}
