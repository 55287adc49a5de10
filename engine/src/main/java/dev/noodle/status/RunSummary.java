package dev.noodle.status;

import dev.noodle.orders.Spend;

/**
 * What one run of the loop came to.
 *
 * @param broken a provider can't be used, or a step of the engine's own kept failing
 */
public record RunSummary(int landed, int failed, Spend spent, boolean broken, Status status) {}
