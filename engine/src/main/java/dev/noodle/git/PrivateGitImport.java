package dev.noodle.git;

import static java.util.stream.Collectors.joining;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes in what a sandbox did with its {@link PrivateGit}: the objects, the worktree's own branch, its HEAD and index, and
 * a merge that is under way. Other branches and the stash are set aside. All is read as data and checked, no git runs in
 * the copy, and its settings and hooks are dropped. After a kill it is simply done again.
 */
final class PrivateGitImport {
    private static final String HEADS = "refs/heads/";
    private static final Pattern ID = Pattern.compile("[0-9a-f]{40}");
    private static final Pattern LOG_LINE = Pattern.compile("(?s)[0-9a-f]{40} (?!0{40})[0-9a-f]{40} .*");

    private final Repository repository;
    private final Git git;
    private final PrivateGit source;
    private final Path own;
    private final Path gitDir;

    private PrivateGitImport(Repository repository, PrivateGit source) {
        this.repository = repository;
        this.source = source;
        git = repository.git().withoutHooks();
        own = source.ownCopy();
        gitDir = source.gitDir();
    }

    /** {@code top} is the worktree's folder, which may be gone. */
    static void run(Repository repository, Path gitDir, Path top) {
        PrivateGit source = new PrivateGit(gitDir);
        try {
            if (Files.exists(source.givenHead())) {
                new PrivateGitImport(repository, source).takeIn(top);
                Files.delete(source.givenHead());
            }
            UntrustedFiles.delete(source.folder());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The commit that a line of a ref's log leads to. */
    static String arrival(String line) {
        return line.substring(41, 81);
    }

    private void takeIn(Path top) throws IOException {
        List<Path> files = UntrustedFiles.plain(source.copy());
        Path modules = own.resolve("modules");
        if (Files.isDirectory(modules) && !Files.exists(source.modules())) {
            Files.move(modules, source.modules()); // The worktree's first submodule was added in there.
        }
        NestedRepositories.disarm(top, source.modules(), repository.git().environment);
        ObjectImport.run(source, files);

        Map<String, String> given = packed(source.givenRefs());
        Map<String, String> left = branches(files);
        String givenHead = UntrustedFiles.text(source.givenHead()).strip();
        String branch = givenHead.startsWith("ref: ") ? givenHead.substring("ref: ".length()) : "";
        String start = given.getOrDefault(branch, givenHead);
        String headFile = UntrustedFiles.text(own.resolve("HEAD")).strip();
        String head = left.getOrDefault(headFile.replaceFirst("^ref: ", ""), headFile);
        String tip = left.getOrDefault(branch, start);
        List<String> others = left.entrySet().stream()
                .filter(ref -> !ref.getKey().equals(branch) && !ref.getValue().equals(given.get(ref.getKey())))
                .map(Map.Entry::getValue)
                .toList();
        List<String> log = log(own.resolve("logs/HEAD"));
        List<String> stash = stash();
        List<String> merging =
                UntrustedFiles.text(own.resolve("MERGE_HEAD")).lines().toList();

        Set<String> logged = log(gitDir.resolve("logs/HEAD")).stream()
                .map(PrivateGitImport::arrival)
                .collect(Collectors.toSet());
        Predicate<String> whole = whole(
                start,
                Stream.of(
                                Stream.of(head, tip),
                                others.stream(),
                                merging.stream(),
                                stash.stream().map(PrivateGitImport::arrival),
                                log.stream().map(PrivateGitImport::arrival).filter(id -> !logged.contains(id)))
                        .flatMap(ids -> ids));
        if (!branch.isEmpty() && !tip.equals(start) && !whole.test(tip)) {
            throw keepDamaged();
        }

        stash = stash.stream().filter(line -> whole.test(arrival(line))).toList();
        boolean moved = branch.isEmpty()
                || moveRefs(branch, start, tip, others.stream().filter(whole).toList(), stash);
        if (whole.test(head) && !(moved && headFile.equals(givenHead))) {
            AtomicFiles.write(gitDir.resolve("HEAD"), head + "\n");
        }
        write(PrivateGit.STASH, stash);
        write(
                "logs/HEAD",
                log.stream()
                        .filter(line -> logged.contains(arrival(line)) || whole.test(arrival(line)))
                        .toList());
        write("MERGE_HEAD", merging.stream().filter(whole).toList());
        for (String name : List.of("MERGE_MSG", "MERGE_MODE")) {
            write(name, UntrustedFiles.text(own.resolve(name)).lines().toList());
        }
        takeIndex(top);
    }

    private static Map<String, String> packed(Path file) {
        Map<String, String> refs = new TreeMap<>();
        UntrustedFiles.text(file)
                .lines()
                .filter(line -> line.startsWith(" " + HEADS, 40))
                .forEach(line -> refs.put(line.substring(41), line.substring(0, 40)));
        return refs;
    }

    private Map<String, String> branches(List<Path> files) {
        Map<String, String> refs = packed(source.copy().resolve("packed-refs"));
        for (Path file : files) {
            String name = source.copy().relativize(file).toString();
            if (name.startsWith(HEADS) && !name.endsWith(".lock")) {
                refs.put(name, UntrustedFiles.text(file).strip());
            }
        }
        return refs;
    }

    private static List<String> log(Path file) {
        return UntrustedFiles.text(file)
                .lines()
                .filter(LOG_LINE.asMatchPredicate())
                .toList();
    }

    /** With what a rebase or merge that was left unfinished had stashed by itself. */
    private List<String> stash() {
        Stream<String> automatic = Stream.of("MERGE_AUTOSTASH", "rebase-merge/autostash", "rebase-apply/autostash")
                .map(name -> UntrustedFiles.text(own.resolve(name)).strip())
                .filter(ID.asMatchPredicate())
                .map(id -> "0".repeat(40) + " " + id + " Noodle <noodle@localhost> 1 +0000\tautostash");
        return Stream.concat(log(source.copy().resolve("logs/refs/stash")).stream(), automatic)
                .toList();
    }

    /** Which of these are commits of which the repository now has all. A ref to any other would damage it. */
    private Predicate<String> whole(String start, Stream<String> ids) {
        Set<String> asked = ids.filter(ID.asMatchPredicate()).collect(Collectors.toSet());
        if (Set.of(start).containsAll(asked) || complete(start, asked)) {
            return asked::contains;
        }
        return asked.stream().filter(id -> complete(start, Set.of(id))).collect(Collectors.toSet())::contains;
    }

    private boolean complete(String start, Set<String> ids) {
        String known = ID.matcher(start).matches() ? "^" + start + "\n" : "";
        return git.attemptFeeding(
                        ids.stream().map(id -> id + "^{commit}\n").collect(joining("", known, "")),
                        "rev-list",
                        "--objects",
                        "--quiet",
                        "--missing=allow-promisor",
                        "--stdin")
                .ok();
    }

    private GitFailure keepDamaged() throws IOException {
        Path kept = source.commonDir().resolve("noodle-damaged-" + System.currentTimeMillis());
        Files.move(source.folder(), kept);
        return new GitFailure("The commits that were made in the sandbox are incomplete, so only the worktree's files"
                + " are used. What there is of them is kept in " + kept + ".");
    }

    /** False if somebody outside has moved the branch as well. HEAD must then keep the sandbox's commits. */
    private boolean moveRefs(String branch, String start, String tip, List<String> others, List<String> stash) {
        String now = repository.resolve(branch).orElse("");
        boolean free = now.equals(start) || now.equals(tip) || tip.equals(start);
        Map<String, String> updates = new TreeMap<>();
        if (now.equals(start) && !tip.equals(start)) {
            updates.put(branch, tip + " " + start);
        }
        String aside = Worktree.setAside(branch);
        Stream.concat(others.stream(), Stream.of(tip).filter(id -> !free))
                .filter(id -> !free || !repository.contains(tip, id))
                .forEach(id -> updates.put(aside + Worktree.BRANCHES + id.substring(0, 12), id));
        stash.stream()
                .map(PrivateGitImport::arrival)
                .forEach(id -> updates.put(aside + "stash/" + id.substring(0, 12), id));
        if (!updates.isEmpty()) {
            git.feed(
                    updates.entrySet().stream()
                            .map(update -> "update " + update.getKey() + " " + update.getValue() + "\n")
                            .collect(joining()),
                    "update-ref",
                    "--stdin");
        }
        return free;
    }

    /** The files are in the worktree, so an index that can't be used only costs what was staged. */
    private void takeIndex(Path top) throws IOException {
        Path left = own.resolve("index");
        Path real = gitDir.resolve("index");
        if (Files.isRegularFile(left) && Files.exists(real) && Files.mismatch(left, real) < 0) {
            return;
        }
        if (UntrustedFiles.soundIndex(left)) {
            Path draft = source.folder().resolve("index");
            Files.copy(left, draft, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
            Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE);
        } else if (Files.isRegularFile(top.resolve(".git"))) {
            git.at(top).run("read-tree", "--reset", "HEAD");
        }
    }

    private void write(String name, List<String> lines) {
        if (lines.isEmpty()) {
            Folders.delete(gitDir.resolve(name));
        } else {
            AtomicFiles.write(gitDir.resolve(name), String.join("\n", lines) + "\n");
        }
    }
}
