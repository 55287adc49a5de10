package dev.noodle.web;

import dev.noodle.agents.Transcript;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A stretch of what an agent said and did.
 *
 * @param owner the address of the page that shows it
 * @param markdown whether its messages are Markdown, as a model's are and a program's are not
 * @param skipped whether something before these entries is left out
 * @param following whether the browser should ask for more at each change, and not wait for a click
 */
record TranscriptView(
        String owner, String session, boolean markdown, boolean skipped, boolean following, Transcript.Page page) {
    private static final int TAIL = 100;
    /** How much of a log is read at one look. */
    private static final int REACH = 4 << 20;

    /** The end of the log, or for a {@code from} that is not negative, one page of it. */
    static TranscriptView opening(String owner, Path folder, long from) {
        Transcript transcript = new Transcript(folder);
        if (from >= 0) {
            return of(owner, folder, false, false, transcript.read(from));
        }
        Transcript.Page page = transcript.tail(TAIL);
        return of(owner, folder, page.entries().size() >= TAIL || page.next() > REACH, true, page);
    }

    /** What came since. An agent that prints faster than anyone could read is followed in leaps. */
    static TranscriptView after(String owner, Path folder, long from) {
        Transcript transcript = new Transcript(folder);
        Transcript.Page page = transcript.read(from);
        while (page.more() && page.entries().size() <= TAIL && page.next() - from < REACH) {
            Transcript.Page next = transcript.read(page.next());
            page = new Transcript.Page(
                    Stream.concat(page.entries().stream(), next.entries().stream())
                            .toList(),
                    next.next(),
                    next.more(),
                    next.ended());
        }
        boolean flood = page.more() || page.entries().size() > TAIL;
        return of(owner, folder, flood, true, flood ? transcript.tail(TAIL) : page);
    }

    private static TranscriptView of(
            String owner, Path folder, boolean skipped, boolean following, Transcript.Page page) {
        return new TranscriptView(
                owner,
                String.valueOf(folder.getFileName()),
                new Transcript(folder).fromModel(),
                skipped,
                following,
                page);
    }

    /** The entries, with a program's lines joined into blocks. */
    List<Transcript.Entry> entries() {
        if (markdown) {
            return page.entries();
        }
        Map<Boolean, List<Transcript.Entry>> printed = page.entries().stream()
                .collect(Collectors.partitioningBy(entry -> entry.kind() == Transcript.Entry.Kind.MESSAGE));
        String text = printed.getOrDefault(true, List.of()).stream()
                .map(Transcript.Entry::text)
                .collect(Collectors.joining("\n"));
        return Stream.concat(
                        text.isEmpty()
                                ? Stream.empty()
                                : Stream.of(new Transcript.Entry(Transcript.Entry.Kind.MESSAGE, text)),
                        printed.getOrDefault(false, List.of()).stream())
                .toList();
    }

    String link(String route, long from) {
        return owner + route + "session=" + PageLinks.encode(session) + "&from=" + from;
    }
}
