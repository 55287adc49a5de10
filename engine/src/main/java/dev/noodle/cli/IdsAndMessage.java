package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.BadInput;
import java.util.List;
import java.util.stream.Stream;

/** The words of a command that takes one order or several, and then perhaps a message for them. */
record IdsAndMessage(List<String> ids, String message) {
    static final String ID = OrderCommands.ID + " More ids may follow it.";

    /** In {@code reject 3 2 tests are missing}, the 2 is no order. Only quotes can tell, so that line is refused. */
    static IdsAndMessage of(String first, List<String> rest, JsonNode status) {
        List<String> more = rest.stream()
                .takeWhile(word -> word.matches("(?:#|todo-|plan-)?\\d+")
                        || StatusReader.order(status, word).isPresent())
                .toList();
        List<String> words = rest.subList(more.size(), rest.size());
        boolean quoted = words.size() == 1 && words.get(0).contains(" ");
        if (!more.isEmpty() && !words.isEmpty() && !quoted) {
            throw new BadInput("Is " + more.get(more.size() - 1)
                    + " an id, or the start of the message? Give a message of several words, in quotes.");
        }
        return new IdsAndMessage(Stream.concat(Stream.of(first), more.stream()).toList(), String.join(" ", words));
    }
}
