package dev.noodle.status;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Why something that could run does not. {@code inLine} means that it only waits its turn. */
public record WaitReason(String reason, boolean inLine) {
    /** Follows the number of them. */
    public static final String PAUSED_BY_FAILURES =
            " orders in a row have failed or were blocked, so the loop is paused rather than spend the backlog."
                    + " Mend the cause, then type: noodle resume";

    public static WaitReason forPerson(String reason) {
        return new WaitReason(reason, false);
    }

    public static WaitReason forTurn(String reason) {
        return new WaitReason(reason, true);
    }

    /** A local time, with its date unless that is today's. */
    public static String clock(Instant time, Instant now) {
        ZoneId zone = ZoneId.systemDefault();
        boolean today = LocalDate.ofInstant(time, zone).equals(LocalDate.ofInstant(now, zone));
        return DateTimeFormatter.ofPattern(today ? "'at' HH:mm:ss" : "'on' EEE d MMM 'at' HH:mm", Locale.ENGLISH)
                .format(time.atZone(zone));
    }

    String state() {
        return inLine ? "queued" : "waiting";
    }
}
