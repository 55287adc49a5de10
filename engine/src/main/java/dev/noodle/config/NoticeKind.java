package dev.noodle.config;

import java.util.Locale;

/** What a notice is about. The words are released names, in {@code notify.kinds} and in a notice's JSON. */
public enum NoticeKind {
    REVIEW,
    QUESTION,
    PLAN,
    FAILED,
    BLOCKED,
    RED,
    CAP,
    PROVIDER,
    PAUSED,
    STOPPED,
    LANDED;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
