package dev.noodle.cli;

import dev.noodle.agents.Transcript;
import dev.noodle.config.Project;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Threads;
import dev.noodle.state.SessionIds;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "logs", description = "Show what an order's agents said and did, session by session.")
final class LogsCommand implements Runnable {
    private static final Duration POLL = Duration.ofMillis(200);

    private final Cli cli;
    private final Map<Path, Long> offsets = new HashMap<>();
    private final Set<Path> ended = new HashSet<>();
    private @Nullable Path shown;

    @Parameters(paramLabel = "ID", description = "An order's id, a todo's number, or schedule.")
    String id = "";

    @Option(
            names = {"-f", "--follow"},
            description = "Keep showing what comes, until the order stops moving.")
    boolean follow;

    LogsCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        Project project = cli.project();
        Optional<String> known = StatusReader.order(StatusReader.read(project), id)
                .map(order -> order.path("id").asText());
        String order = known.or(() -> Stream.of(id, "todo-" + id, "plan-" + id)
                        .filter(name -> !SessionIds.of(project, name).isEmpty())
                        .findFirst())
                .orElseThrow(() -> new BadInput(
                        "There are no logs of " + id + ". Old ones are pruned; its record is in .protocols/."));
        boolean more;
        do {
            more = follow && moving(project, order);
            SessionIds.of(project, order).forEach(this::show);
        } while (more && Threads.pause(POLL));
        if (shown == null) {
            cli.shell.tell(order + " has had no session yet.");
        }
    }

    private static boolean moving(Project project, String order) {
        return RunLock.held(project)
                && StatusReader.order(StatusReader.read(project), order)
                        .filter(found -> List.of("queued", "running", "landing")
                                .contains(found.path("state").asText()))
                        .isPresent();
    }

    private void show(Path session) {
        Transcript transcript = new Transcript(session);
        for (boolean more = !ended.contains(session); more; ) {
            Transcript.Page page = transcript.read(offsets.getOrDefault(session, 0L));
            if (!offsets.containsKey(session) || (!page.entries().isEmpty() && !session.equals(shown))) {
                cli.shell.print("== " + session.getFileName());
                shown = session;
            }
            page.entries()
                    .forEach(entry -> cli.shell.print(
                            switch (entry.kind()) {
                                case MESSAGE -> entry.text();
                                case TOOL_CALL -> "> " + entry.text();
                                case TOOL_RESULT -> entry.text().indent(2).stripTrailing();
                                case ERROR -> "error: " + entry.text();
                            }));
            offsets.put(session, page.next());
            more = page.more();
            if (page.ended()) {
                ended.add(session);
            }
        }
    }
}
