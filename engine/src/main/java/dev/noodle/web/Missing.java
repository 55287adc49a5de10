package dev.noodle.web;

/** A page about something that does not exist, or no longer does. */
final class Missing extends RuntimeException {
    private static final long serialVersionUID = 1;

    Missing(String message) {
        super(message);
    }
}
