package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.brain.notes.NoteFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Repository;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.state.OrderStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** An order, live or ended, and where its protocol files and its logs are. */
record OrderDetails(PageData data, Order order) {

    static Optional<OrderDetails> find(PageData data, String id) {
        if (!OrderBrief.ID.matcher(id).matches()) {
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

    /** From the worktree, which has an agent's latest notes, else the branch, else the target. */
    Optional<String> protocol(String name) {
        String path = data.layout().protocol(order.id()) + "/" + name;
        Repository repository = data.repository();
        // It may be a link to a folder outside the checkout.
        Path worktree = Folders.real(data.project().worktreesDir().resolve(order.id()));
        return Optional.of(worktree.resolve(path))
                .filter(file ->
                        !order.running().isEmpty() && NoteFiles.leadsInto(file, worktree) && Files.isRegularFile(file))
                .flatMap(TextFiles::read)
                .or(() -> (order.hasLanded()
                                ? Stream.of(data.target())
                                : Stream.of(order.assignment().branch(), data.target()))
                        .flatMap(branch -> repository.tip(branch).stream())
                        .flatMap(tip -> repository.tree(tip).bytes(path).stream())
                        .findFirst()
                        .map(bytes -> new String(bytes, UTF_8)));
    }

    /** The folder of the named session, or with no name of the one that is most worth watching. */
    Optional<Path> session(String name) {
        return SessionLogRoutes.find(
                data,
                order.id(),
                !name.isEmpty()
                        ? name
                        : order.stages().stream()
                                .flatMap(stage -> Stream.ofNullable(stage.session()))
                                .map(Stage.Session::id)
                                .findFirst()
                                .orElse(""));
    }
}
