package dev.noodle.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.markdown.Markdown;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What sessions write in the protocol files. Merged line by line, two sessions' notes would say what neither said. */
public final class ProtocolFileNotes {
    private ProtocolFileNotes() {}

    /**
     * Our file, with what the other side added to its own copy in one piece at the end.
     *
     * @param author who the other side is, for a heading over its notes
     */
    public static byte[] merge(Optional<byte[]> base, byte[] ours, byte[] theirs, String author) {
        String added = added(
                ProtocolFileText.of(base.map(ProtocolFileText::decode).orElse("")),
                ProtocolFileText.of(ProtocolFileText.decode(theirs)));
        String own = ProtocolFileText.decode(ours);
        if (added.isEmpty()) {
            return ours;
        }
        return (own.stripTrailing() + "\n\n# Notes of " + Markdown.inline(author) + "\n\n" + added + "\n")
                .getBytes(UTF_8);
    }

    /** The lines outside the engine's part that the earlier text did not have. */
    static String added(ProtocolFileText earlier, ProtocolFileText later) {
        Map<String, Integer> known = new HashMap<>();
        earlier.others().lines().forEach(line -> known.merge(line.strip(), 1, Integer::sum));
        StringBuilder added = new StringBuilder();
        for (String line : later.others().lines().toList()) {
            if (line.isBlank() || known.merge(line.strip(), -1, Integer::sum) < 0) {
                added.append(line).append('\n');
            }
        }
        return added.toString().replaceAll("\n{3,}", "\n\n").strip();
    }
}
