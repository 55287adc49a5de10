package dev.noodle.agents;

import org.jspecify.annotations.Nullable;

/**
 * How far a session has come.
 *
 * @param activity the latest thing it said or did, in a line; empty at first
 * @param queueReason why it has not started, or null once it has
 */
public record SessionProgress(
        String activity, long tokens, @Nullable String queueReason) {}
