package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.agents.jobs.BoundedLog;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Repository;
import dev.noodle.history.LandingHistory;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.repo.Diffs;
import dev.noodle.state.OrderStore;
import dev.noodle.state.SessionIds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An order, live or ended, and where its change, its protocol files and its logs are. */
record OrderDetails(PageData data, Order order) {

    static Optional<OrderDetails> find(PageData data, String id) {
        if (!Assignment.ID.matcher(id).matches()) {
            return Optional.empty();
        }
        return new OrderStore(data.project())
                .load(id)
                .or(() -> data.repository()
                        .tip(data.target())
                        .flatMap(tip -> data.layout().recorded(data.repository().tree(tip), id)))
                .filter(order -> order.id().equals(id))
                .map(order -> new OrderDetails(data, order));
    }

    private boolean landed() {
        return order.ending() != null && order.ending().kind() == Ending.Kind.LANDED;
    }

    /** For a live order, the change that {@link Work#patch} names, whatever a session has done to the branch since. */
    String diff() {
        Repository repository = data.repository();
        if (landed()) {
            return LandingHistory.landing(repository, data.target(), order.id())
                    .map(landing -> Diffs.of(repository, data.layout(), order.id(), landing.before(), landing.after()))
                    .orElse("");
        }
        return Optional.of(order.work().head())
                .filter(head -> !head.isEmpty())
                .map(head -> Diffs.of(
                        repository, data.layout(), order.id(), order.work().base(), head))
                .orElse("");
    }

    /** From the worktree, which has an agent's latest notes, else the branch, else the target. */
    Optional<String> protocol(String name) {
        String path = data.layout().protocol(order.id()) + "/" + name;
        Repository repository = data.repository();
        return Optional.of(data.project().worktreesDir().resolve(order.id()).resolve(path))
                .filter(file -> !order.running().isEmpty() && data.inProject(file) && Files.isRegularFile(file))
                .flatMap(TextFiles::read)
                .or(() -> (landed()
                                ? Stream.of(data.target())
                                : Stream.of(order.assignment().branch(), data.target()))
                        .flatMap(branch -> repository.tip(branch).stream())
                        .flatMap(tip -> repository.tree(tip).bytes(path).stream())
                        .findFirst()
                        .map(bytes -> new String(bytes, UTF_8)));
    }

    /** The folder of the named session, or with no name of the one that is most worth watching. */
    Optional<Path> session(String name) {
        List<Path> folders = SessionIds.of(data.project(), order.id());
        String wanted = !name.isEmpty()
                ? name
                : order.stages().stream()
                        .flatMap(stage -> Stream.ofNullable(stage.session()))
                        .map(Stage.Session::id)
                        .findFirst()
                        .orElse("");
        return folders.stream()
                .filter(folder ->
                        wanted.isEmpty() || String.valueOf(folder.getFileName()).equals(wanted))
                .reduce((earlier, later) -> later)
                .filter(folder -> Stream.of(
                                folder,
                                BoundedLog.output(folder).path(),
                                BoundedLog.errors(folder).path())
                        .allMatch(path -> !Files.exists(path) || data.inProject(path)));
    }
}
