package dev.noodle.web;

/** A page about something that does not exist, or no longer does. */
final class PageNotFound extends RuntimeException {
    private static final long serialVersionUID = 1;

    PageNotFound(String message) {
        super(message);
    }
}
