package dev.noodle.cli;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;

/**
 * Runs the commands that scripts and agents call all the time, in their plain spellings, without loading picocli,
 * which would double their time. Any other spelling, and any mistake, takes the usual way.
 */
final class FastCommands {
    private FastCommands() {}

    static Optional<IntSupplier> of(Cli cli, List<String> words) {
        if (words.equals(List.of("status")) || words.equals(List.of("status", "--json"))) {
            StatusCommand status = new StatusCommand(cli);
            status.json.wanted = words.size() == 2;
            return Optional.of(succeeding(status));
        }
        if (words.equals(List.of("start")) || words.equals(List.of("start", "--until-idle"))) {
            StartCommand start = new StartCommand(cli);
            start.untilIdle = words.size() == 2;
            return Optional.of(start::call);
        }
        return words.size() > 2 && words.subList(0, 2).equals(List.of("event", "emit"))
                ? emit(cli, words.subList(2, words.size())).map(FastCommands::succeeding)
                : Optional.empty();
    }

    static IntSupplier succeeding(Runnable command) {
        return () -> {
            command.run();
            return 0;
        };
    }

    private static Optional<Runnable> emit(Cli cli, List<String> words) {
        Map<String, String> given = new HashMap<>();
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            boolean option = (word.equals("--payload") || word.equals("--session")) && rest.hasNext();
            String value = option ? rest.next() : word;
            if (value.startsWith("-") || given.put(option ? word : "type", value) != null) {
                return Optional.empty();
            }
        }
        return Optional.ofNullable(given.get("type"))
                .map(type -> () -> new EventCommand(cli).emit(type, given.get("--payload"), given.get("--session")));
    }
}
