package dev.noodle.web;

/** The answer to a request for something that does not exist, or no longer does. */
final class PageNotFound extends RuntimeException {
    private static final long serialVersionUID = 1;

    PageNotFound(String message) {
        super(message);
    }
}
