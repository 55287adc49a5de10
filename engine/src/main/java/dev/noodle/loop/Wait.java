package dev.noodle.loop;

/** Why something that could run does not. {@code inLine} means that it only waits its turn. */
record Wait(String reason, boolean inLine) {
    static Wait forPerson(String reason) {
        return new Wait(reason, false);
    }

    static Wait forTurn(String reason) {
        return new Wait(reason, true);
    }

    String state() {
        return inLine ? "queued" : "waiting";
    }
}
