package dev.noodle.git;

/** Git refused or ran out of time. The message has git's own words. */
public final class GitFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public GitFailure(String message) {
        super(message);
    }

    GitFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
