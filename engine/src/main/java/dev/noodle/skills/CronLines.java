package dev.noodle.skills;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import dev.noodle.files.Failures;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Reads cron lines. It is the only class that touches cron-utils, so that a project without a cron line never loads it. */
final class CronLines {
    private static final CronParser PARSER = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));

    private CronLines() {}

    static Optional<Instant> after(String line, Instant moment, ZoneId zone) {
        // cron-utils carries a fraction of a second over into its answer.
        return ExecutionTime.forCron(PARSER.parse(line))
                .nextExecution(moment.truncatedTo(ChronoUnit.SECONDS).atZone(zone))
                .map(ZonedDateTime::toInstant);
    }

    /** What is wrong with a line, if anything. */
    static Optional<String> fault(String line) {
        try {
            return after(line, Instant.EPOCH, ZoneOffset.UTC).isPresent()
                    ? Optional.empty()
                    : Optional.of("no date matches it");
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return Optional.of(Failures.describe(e).replace("Failed to parse cron expression. ", ""));
        }
    }
}
