package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.Transcript;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Threads;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.orders.Stage;
import dev.noodle.state.OpenProject;
import dev.noodle.state.SessionIds;
import dev.noodle.status.WaitReason;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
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
    private final Map<String, String> headings = new HashMap<>();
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
        String order = known.or(() -> ended(project)).orElseThrow(() -> noLogs(project));
        if (follow) {
            boolean more;
            do {
                more = moving(project, order);
                showAll(cli.shell, project, order);
            } while (more && Threads.pause(POLL));
        } else {
            Pager.show(cli.shell, page -> showAll(page, project, order));
        }
        if (shown == null) {
            cli.shell.tell(order + " has had no session yet.");
        }
    }

    /** An earlier todo may have had the number, so the record goes before the usual ids. An order that changed nothing has none. */
    private Optional<String> ended(Project project) {
        Predicate<String> logged = name -> !SessionIds.of(project, name).isEmpty();
        return Optional.of(id)
                .filter(logged)
                .or(() -> stored(project, id)
                        .filter(order -> !order.assignment().writesPlan())
                        .map(Order::id)
                        .filter(logged))
                .or(() -> Stream.of("todo-" + id, "plan-" + id).filter(logged).findFirst());
    }

    private BadInput noLogs(Project project) {
        if (stored(project, id).isPresent()) {
            return new BadInput("The logs of " + id
                    + " have been pruned, or are in the clone that worked it. For its record, type: noodle show " + id);
        }
        return new BadInput(BacklogFile.of(project, Config.load(project))
                .read()
                .named(id)
                .map(todo -> "Todo " + todo.id() + " has had no session.")
                .orElse("There is no order " + id + ". See: noodle status"));
    }

    private static Optional<Order> stored(Project project, String name) {
        JsonNode status = StatusReader.read(project);
        try (OpenProject open = OpenProject.open(project, Config.load(project))) {
            return OrderStory.find(open, status, name).map(OrderStory::order);
        }
    }

    private void showAll(Terminal shell, Project project, String order) {
        List<Path> sessions = SessionIds.of(project, order);
        if (shell.terminal() && !offsets.keySet().containsAll(sessions)) {
            stored(project, order).ifPresent(this::noteSessions);
        }
        sessions.forEach(session -> show(shell, session));
    }

    private void noteSessions(Order order) {
        for (Stage stage : order.stages()) {
            if (stage.session() != null) {
                headings.put(
                        stage.session().id(),
                        stage.task().label() + " by " + stage.session().provider() + ", started "
                                + WaitReason.clock(stage.session().started(), Instant.now()));
            }
        }
        for (History.Run run : order.history().runs()) {
            headings.put(
                    run.session(),
                    run.label() + " by " + run.provider() + " " + WaitReason.clock(run.started(), Instant.now()) + ": "
                            + run.outcome().name().toLowerCase(Locale.ROOT)
                            + (run.verdict().isEmpty() ? "" : ", verdict " + run.verdict())
                            + (run.spend().equals(Spend.NONE) ? "" : ", " + TerminalLog.spending(run.spend())));
        }
    }

    private static boolean moving(Project project, String order) {
        return RunLock.held(project)
                && StatusReader.order(StatusReader.read(project), order)
                        .filter(found -> List.of("queued", "running", "landing")
                                .contains(found.path("state").asText()))
                        .isPresent();
    }

    private static void show(Terminal shell, Transcript.Entry entry) {
        String text = entry.text();
        switch (entry.kind()) {
            case MESSAGE -> shell.print(text);
            case TOOL_CALL -> shell.painted(Terminal.Colour.CYAN, "> " + text);
            case TOOL_RESULT ->
                shell.painted(Terminal.Colour.DIM, text.indent(2).stripTrailing());
            case ERROR -> shell.painted(Terminal.Colour.RED, "error: " + text);
        }
    }

    private void show(Terminal shell, Path session) {
        Transcript transcript = new Transcript(session);
        for (boolean more = !ended.contains(session); more; ) {
            Transcript.Page page = transcript.read(offsets.getOrDefault(session, 0L));
            if (!offsets.containsKey(session) || (!page.entries().isEmpty() && !session.equals(shown))) {
                String name = session.getFileName().toString();
                shell.heading(
                        (shown != null && shell.terminal() ? "\n" : "") + "== " + headings.getOrDefault(name, name));
                shown = session;
            }
            page.entries().forEach(entry -> show(shell, entry));
            offsets.put(session, page.next());
            more = page.more();
            if (page.ended()) {
                ended.add(session);
            }
        }
    }
}
