package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;

/**
 * Makes commits that no ref points to yet. A plain one is stored without a process, since each order takes several. Git
 * still says who the author is, and makes any commit that is signed, dated or in another encoding.
 */
final class CommitWriter {
    /** A person may correct their name while the loop runs. */
    private static final Duration ASK_AGAIN = Duration.ofSeconds(5);

    private final Git git;
    private final ObjectStore store;
    private final boolean signs;
    private Optional<Identities> identities = Optional.empty();
    private OptionalLong askedAt = OptionalLong.empty();

    private record Identities(GitIdentity author, GitIdentity committer) {}

    CommitWriter(Git git, ObjectStore store, boolean signs) {
        this.git = git.within(Duration.ofSeconds(30));
        this.store = store;
        this.signs = signs;
    }

    String write(Tree tree, List<String> parents, String message) {
        Optional<Identities> known = signs ? Optional.empty() : identities();
        if (known.isEmpty()) {
            return byGit(git, tree, parents, message);
        }
        String when = " " + Instant.now().getEpochSecond() + " "
                + known.get().committer().zone() + "\n";
        String text = "tree " + tree.id() + "\n"
                + parents.stream()
                        .distinct()
                        .map(parent -> "parent " + stored(parent) + "\n")
                        .collect(joining())
                + "author " + known.get().author().nameAndEmail() + when
                + "committer " + known.get().committer().nameAndEmail() + when
                + "\n" + message.replace("\0", "");
        Map<ObjectId, ObjectLoader> unsaved = new HashMap<>();
        ObjectId id = ObjectStore.draft(unsaved, Constants.OBJ_COMMIT, text.getBytes(UTF_8));
        return Repository.read(() -> {
            store.save(id, unsaved);
            return id.name();
        });
    }

    String write(Tree tree, List<String> parents, String message, Instant authored) {
        return byGit(git.with(Map.of("GIT_AUTHOR_DATE", "@" + authored.getEpochSecond())), tree, parents, message);
    }

    private String stored(String commit) {
        if (!ObjectId.isId(commit) || !Repository.read(() -> store.has(ObjectId.fromString(commit)))) {
            throw new GitFailure("The commit " + commit + " is not in the repository.");
        }
        return commit;
    }

    private synchronized Optional<Identities> identities() {
        if (askedAt.isEmpty() || System.nanoTime() - askedAt.getAsLong() > ASK_AGAIN.toNanos()) {
            identities = ask();
            askedAt = OptionalLong.of(System.nanoTime());
        }
        return identities;
    }

    private Optional<Identities> ask() {
        String said = git.attempt("var", "-l").out();
        boolean unusual = said.contains("i18n.commitencoding=")
                || said.contains("\uFFFD")
                || git.environment.containsKey("GIT_AUTHOR_DATE")
                || git.environment.containsKey("GIT_COMMITTER_DATE");
        return unusual
                ? Optional.empty()
                : listed(said, "GIT_AUTHOR_IDENT=")
                        .flatMap(author -> listed(said, "GIT_COMMITTER_IDENT=")
                                .map(committer -> new Identities(author, committer)));
    }

    /** The last such line counts, since the settings come first and their values may have any lines. */
    private static Optional<GitIdentity> listed(String variables, String start) {
        return variables
                .lines()
                .filter(line -> line.startsWith(start))
                .reduce((earlier, later) -> later)
                .flatMap(line -> GitIdentity.parse(line.substring(start.length())));
    }

    private String byGit(Git committer, Tree tree, List<String> parents, String message) {
        List<String> arguments = new ArrayList<>(List.of("commit-tree", tree.id()));
        parents.forEach(parent -> arguments.addAll(List.of("-p", parent)));
        if (signs) {
            arguments.add("-S");
        }
        return committer.feed(message.replace("\0", ""), arguments.toArray(String[]::new));
    }
}
