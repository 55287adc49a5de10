package dev.noodle.brain.todos;

/** What a reference stands for. The id is the todo's in the latest version of the backlog; the title finds it if it comes back. */
record Referent(Kind kind, String id, String title) {
    enum Kind {
        TODO,
        /** Several todos had the number. */
        SHARED,
        /** No todo had the number, though an item with another mark, such as {@code [/]}, may have. */
        UNKNOWN,
        /** Its todo has been deleted. */
        GONE,
        /** Only its author can tell. */
        DOUBT
    }

    static final Referent DOUBT = new Referent(Kind.DOUBT, "", "");

    /** What an id names, taken at its word. */
    static Referent of(String id, Backlog backlog) {
        return backlog.find(id)
                .map(todo -> new Referent(backlog.isShared(id) ? Kind.SHARED : Kind.TODO, todo.id(), todo.title()))
                .orElseGet(() -> new Referent(Kind.UNKNOWN, id, ""));
    }

    static Referent of(Todo todo) {
        return new Referent(Kind.TODO, todo.id(), todo.title());
    }

    /** Whether it is a todo that has another id than the one written. */
    boolean movedFrom(String written) {
        return kind == Kind.TODO && !TodoIds.key(id).equals(TodoIds.key(written));
    }
}
