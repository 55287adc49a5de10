package dev.noodle.orders;

import java.util.List;

/** An order after an event, and what the engine must do about it. */
public record Transition(Order order, List<Effect> effects) {}
