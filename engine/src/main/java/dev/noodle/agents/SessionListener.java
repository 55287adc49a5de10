package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;

/** Receives the news of one session. Calls come one at a time, from threads that all sessions share, and must not block. */
public interface SessionListener {
    /** Comes exactly once, and last. */
    void ended(SessionResult result);

    /** Comes at most about once a second, and only with news. */
    default void progress(SessionProgress progress) {}

    /** Each line of the session's {@code events.ndjson}. After an adoption they are told again from the first. */
    default void event(JsonNode event) {}
}
