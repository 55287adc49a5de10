package dev.noodle.brain.todos;

import java.util.regex.Pattern;

/** What a todo's id may be, and when two are the same. */
final class TodoIds {
    private static final Pattern VALID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]*+");

    private TodoIds() {}

    static boolean isValid(String id) {
        return VALID.matcher(id).matches();
    }

    /** The id's value, or -1 if it is no number. */
    static long number(String id) {
        if (id.isEmpty() || id.length() > 18) {
            return -1;
        }
        for (int i = 0; i < id.length(); i++) {
            if (id.charAt(i) < '0' || id.charAt(i) > '9') {
                return -1;
            }
        }
        return Long.parseLong(id);
    }

    /** Markdown's list numbers have at most nine digits. */
    static boolean fitsList(String id) {
        return number(id) >= 0 && id.length() <= 9;
    }

    /** Equal for {@code 07} and {@code 7}. */
    static String key(String id) {
        return id.startsWith("0") && number(id) >= 0 ? Long.toString(number(id)) : id;
    }
}
