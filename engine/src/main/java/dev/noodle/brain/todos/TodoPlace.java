package dev.noodle.brain.todos;

/** Where a todo is moved to. */
public sealed interface TodoPlace {
    /** Above the first open todo. */
    record First() implements TodoPlace {}

    /** Below the last open todo. */
    record Last() implements TodoPlace {}

    record Before(String id) implements TodoPlace {}

    record After(String id) implements TodoPlace {}

    /** The end of the list under this heading, in any case. A heading that the backlog lacks is added. */
    record Section(String name) implements TodoPlace {}
}
