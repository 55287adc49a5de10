package dev.noodle.status;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.TimeZone;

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
        return clock(time, now, TimeZone.getDefault());
    }

    static String clock(Instant time, Instant now, TimeZone zone) {
        LocalDateTime local = local(time, zone);
        boolean today = local.toLocalDate().equals(local(now, zone).toLocalDate());
        return DateTimeFormatter.ofPattern(today ? "'at' HH:mm:ss" : "'on' EEE d MMM 'at' HH:mm", Locale.ENGLISH)
                .format(local);
    }

    /** A {@code ZoneId} would search the whole jar for providers of rules, which is a sixth of {@code noodle status}. */
    private static LocalDateTime local(Instant time, TimeZone zone) {
        int offset = zone.getOffset(time.toEpochMilli());
        return LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.ofTotalSeconds(offset / 1000));
    }

    String state() {
        return inLine ? "queued" : "waiting";
    }
}
