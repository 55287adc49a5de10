package dev.noodle.loop;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Why something that could run does not. {@code inLine} means that it only waits its turn. */
record Wait(String reason, boolean inLine) {
    static Wait forPerson(String reason) {
        return new Wait(reason, false);
    }

    static Wait forTurn(String reason) {
        return new Wait(reason, true);
    }

    /** A local time, with its date unless that is today's. */
    static String clock(Instant time, Instant now) {
        ZoneId zone = ZoneId.systemDefault();
        boolean today = LocalDate.ofInstant(time, zone).equals(LocalDate.ofInstant(now, zone));
        return DateTimeFormatter.ofPattern(today ? "'at' HH:mm:ss" : "'on' EEE d MMM 'at' HH:mm", Locale.ENGLISH)
                .format(time.atZone(zone));
    }

    String state() {
        return inLine ? "queued" : "waiting";
    }
}
