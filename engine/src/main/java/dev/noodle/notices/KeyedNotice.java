package dev.noodle.notices;

/**
 * A notice about something that stands, with what it takes to send it only once.
 *
 * @param subject the order, todo, plan or provider. What was told of it is remembered for as long as it is there
 * @param key the same for as long as there is no news
 */
record KeyedNotice(String subject, String key, Notice notice) {
    /** Starts a key that is forgotten once its subject has another concern, since the same could then come anew. */
    static final String PASSING = "passing ";

    /** Starts a passing key that several subjects can have, and that is told only for the first. */
    static final String SHARED = PASSING + "shared ";
}
