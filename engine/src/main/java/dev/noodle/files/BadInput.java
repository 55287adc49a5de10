package dev.noodle.files;

/** Something a user typed or saved is wrong. The message is for them: it names the cause and, if it can, the cure. */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadInput(String message) {
        super(message);
    }

    public BadInput(String message, Throwable cause) {
        super(message, cause);
    }
}
