package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.revwalk.filter.RevFilter;

/** The repository that a project is in. Commits are named by their full hex ids, and paths start at its top. */
public final class Repository implements AutoCloseable {
    private static final Map<String, String> OWN_IDENTITY = Map.of(
            "GIT_AUTHOR_NAME", "Noodle",
            "GIT_AUTHOR_EMAIL", "noodle@localhost",
            "GIT_COMMITTER_NAME", "Noodle",
            "GIT_COMMITTER_EMAIL", "noodle@localhost");

    private final Place place;
    private final Map<String, String> settings;
    private final Map<String, String> identity;
    private final Git git;
    private final org.eclipse.jgit.lib.Repository objects;
    private final ObjectStore store;
    private final CommitWriter commitWriter;

    /**
     * Where things are.
     *
     * @param prefix the project's folder from the top, empty or ending in a slash
     * @param gitDir that of the user's checkout, which differs from the common one if it is a linked worktree
     */
    public record Place(Path top, String prefix, Path gitDir, Path commonDir) {}

    /** A rebase gives a commit a new {@code time}, and leaves {@code authored} as it was. */
    public record Commit(String id, List<String> parents, String message, Instant time, Instant authored) {
        public Optional<String> trailer(String key) {
            int found = message.lastIndexOf("\n" + key + ": ");
            return found < 0
                    ? Optional.empty()
                    : message.substring(found + key.length() + 3)
                            .lines()
                            .findFirst()
                            .or(() -> Optional.of(""))
                            .map(String::strip);
        }
    }

    private Repository(Place place, Git git) throws IOException {
        this.place = place;
        settings = readSettings(git);
        String format = settings.getOrDefault("extensions.objectformat", "sha1");
        if (!format.equals("sha1")) {
            throw new BadInput(
                    "This repository uses " + format + " object names, which Noodle can't read. It needs SHA-1.");
        }
        identity = git.attempt("var", "GIT_COMMITTER_IDENT").ok() ? Map.of() : OWN_IDENTITY;
        this.git = git.at(place.top()).with(identity);
        QuietSystemReader.install();
        objects = ObjectStore.open(place.commonDir());
        store = new ObjectStore(place.commonDir(), settings.containsKey("core.fsync") || on("core.fsyncobjectfiles"));
        commitWriter = new CommitWriter(this.git, store, signs());
    }

    public static Repository open(Path folder, Map<String, String> environment) {
        Git git = Git.in(folder, environment);
        Git.Result found = git.attempt(
                "rev-parse",
                "--path-format=absolute",
                "--show-toplevel",
                "--git-dir",
                "--git-common-dir",
                "--show-prefix");
        List<String> lines = found.out().lines().toList();
        if (!found.ok() || lines.size() != 4) {
            requireRecent(git);
            throw new BadInput(
                    found.err().contains("not a git repository")
                            ? folder + " is not in a git repository. Type: git init"
                            : "Git can't work in " + folder + ": " + found.words());
        }
        try {
            return new Repository(
                    new Place(Path.of(lines.get(0)), lines.get(3), Path.of(lines.get(1)), Path.of(lines.get(2))), git);
        } catch (IOException e) {
            throw new BadInput("The repository at " + lines.get(0) + " can't be read: " + Failures.describe(e), e);
        }
    }

    /** Git's version, if it is new enough to merge without a worktree. */
    public static String requireRecent(Git git) {
        String version = git.run("--version");
        Matcher number = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(version);
        if (!number.find() || Integer.parseInt(number.group(1)) * 10_000 + Integer.parseInt(number.group(2)) < 20_038) {
            throw new BadInput("Noodle needs git 2.38 or newer, and this is " + version + ".");
        }
        return version;
    }

    private static Map<String, String> readSettings(Git git) {
        Map<String, String> settings = new HashMap<>();
        for (String entry : git.run("config", "--list", "-z").split("\0", -1)) {
            String[] pair = entry.split("\n", 2);
            settings.put(pair[0], pair.length == 2 ? pair[1] : "true");
        }
        return settings;
    }

    public Place place() {
        return place;
    }

    /** Git at the top of the user's checkout. */
    public Git git() {
        return git;
    }

    /** Variables that give the engine's own name to commits where the user has none; otherwise empty. */
    public Map<String, String> identity() {
        return identity;
    }

    /** Who commits here, as of now. */
    public GitIdentity committer() {
        String said = git.run("var", "GIT_COMMITTER_IDENT");
        return GitIdentity.parse(said).orElseThrow(() -> new GitFailure("git names no committer in: " + said));
    }

    /** A git setting as it was at the start, by its lower-case key. */
    public Optional<String> setting(String key) {
        return Optional.ofNullable(settings.get(key));
    }

    public boolean signs() {
        return on("commit.gpgsign");
    }

    private boolean on(String key) {
        return List.of("true", "yes", "on", "1")
                .contains(setting(key).orElse("").toLowerCase(Locale.ROOT));
    }

    public Optional<String> tip(String branch) {
        return resolve(Constants.R_HEADS + branch);
    }

    public String requireTip(String branch) {
        return tip(branch).orElseThrow(() -> new GitFailure("The branch " + branch + " does not exist."));
    }

    /** The commit that a full ref name or id stands for. */
    public Optional<String> resolve(String name) {
        return read(() -> name.isEmpty()
                ? Optional.empty()
                : ObjectId.isId(name)
                        ? Optional.of(name).filter(id -> has(ObjectId.fromString(id)))
                        : looseRef(name)
                                .or(() -> steady(() -> Optional.ofNullable(objects.exactRef(name))
                                        .map(Ref::getObjectId)
                                        .map(ObjectId::name))));
    }

    /** A ref's own file outranks the packed refs, so one read settles what JGit takes a dozen system calls for. */
    private Optional<String> looseRef(String name) {
        if (!name.startsWith(Constants.R_REFS) || !org.eclipse.jgit.lib.Repository.isValidRefName(name)) {
            return Optional.empty();
        }
        try (InputStream file = new FileInputStream(new File(objects.getDirectory(), name))) {
            return Optional.of(new String(file.readNBytes(64), UTF_8).strip()).filter(ObjectId::isId);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private boolean has(ObjectId id) {
        return read(() -> store.has(id));
    }

    /** The commits of the refs under a prefix, by the rest of their names. */
    public Map<String, String> refs(String prefix) {
        return steady(() -> refsOnce(prefix));
    }

    /**
     * JGit reads the packed refs before the loose ones, so a ref that gc packs in between seems gone, or old. Two
     * reads that agree can't both have met that instant.
     */
    static <T> T steady(Reading<T> reading) {
        T last = read(reading);
        for (int tries = 0; tries < 3; tries++) {
            T before = last;
            last = read(reading);
            if (last.equals(before)) {
                break;
            }
        }
        return last;
    }

    private Map<String, String> refsOnce(String prefix) {
        Map<String, String> refs = new TreeMap<>();
        for (Ref ref : read(() -> objects.getRefDatabase().getRefsByPrefix(prefix))) {
            if (ref.getObjectId() != null && !ref.isSymbolic()) {
                refs.put(
                        ref.getName().substring(prefix.length()),
                        ref.getObjectId().name());
            }
        }
        return refs;
    }

    public Tree tree(String commitOrTree) {
        return walk(walk -> new Tree(
                store, walk.parseTree(ObjectId.fromString(commitOrTree)).copy()));
    }

    public Tree emptyTree() {
        return Tree.empty(store);
    }

    public Commit commit(String id) {
        return walk(walk -> {
            RevCommit commit = walk.parseCommit(ObjectId.fromString(id));
            return new Commit(
                    id,
                    Stream.of(commit.getParents()).map(RevCommit::name).toList(),
                    commit.getFullMessage(),
                    Instant.ofEpochSecond(commit.getCommitTime()),
                    Optional.ofNullable(commit.getAuthorIdent())
                            .map(PersonIdent::getWhenAsInstant)
                            .orElse(Instant.EPOCH));
        });
    }

    /** The commit and its first parents, newest first, read as they are asked for. */
    public Stream<Commit> firstParents(String id) {
        return Stream.iterate(
                        Optional.of(commit(id)),
                        Optional::isPresent,
                        commit -> commit.orElseThrow().parents().stream()
                                .findFirst()
                                .filter(parent -> read(() -> store.readable(ObjectId.fromString(parent))))
                                .map(this::commit))
                .map(Optional::orElseThrow);
    }

    /** The commits in the history of {@code head} and of none of the {@code others}, each after its parents. */
    public List<Commit> commits(String head, Collection<String> others) {
        return walk(walk -> {
            walk.setRetainBody(false);
            walk.sort(RevSort.TOPO);
            walk.sort(RevSort.REVERSE, true);
            walk.markStart(walk.parseCommit(ObjectId.fromString(head)));
            for (String other : others) {
                walk.markUninteresting(walk.parseCommit(ObjectId.fromString(other)));
            }
            List<Commit> commits = new ArrayList<>();
            for (RevCommit next = walk.next(); next != null; next = walk.next()) {
                commits.add(commit(next.name()));
            }
            return commits;
        });
    }

    public Optional<String> mergeBase(String one, String other) {
        return mergeBases(one, other).stream().findFirst();
    }

    /** There are several only after merges that crossed. */
    public List<String> mergeBases(String one, String other) {
        return walk(walk -> {
            walk.setRetainBody(false);
            walk.setRevFilter(RevFilter.MERGE_BASE);
            walk.markStart(walk.parseCommit(ObjectId.fromString(one)));
            walk.markStart(walk.parseCommit(ObjectId.fromString(other)));
            List<String> bases = new ArrayList<>();
            for (RevCommit base = walk.next(); base != null; base = walk.next()) {
                bases.add(base.name());
            }
            return bases;
        });
    }

    /** Whether {@code history} has {@code commit} in it. */
    public boolean contains(String history, String commit) {
        return history.equals(commit)
                || mergeBase(history, commit).filter(commit::equals).isPresent();
    }

    /** Makes a commit that no ref points to yet, signed if the user signs theirs. */
    public String commitTree(Tree tree, List<String> parents, String message) {
        return commitWriter.write(tree, parents, message);
    }

    /** The same, as authored at an earlier time. */
    public String commitTree(Tree tree, List<String> parents, String message, Instant authored) {
        return commitWriter.write(tree, parents, message, authored);
    }

    /** Packs loose objects if many have piled up, as git would have done after each of the engine's commits. */
    public void maintain() {
        // The last value is the engine's own, and the one before it the user's.
        List<String> wanted = git.attempt("config", "--type=bool", "--get-all", "maintenance.auto")
                .out()
                .lines()
                .toList();
        if (wanted.size() < 2 || wanted.get(wanted.size() - 2).equals("true")) {
            git.attempt("maintenance", "run", "--auto", "--quiet");
        }
    }

    @Override
    public void close() {
        objects.close();
        store.close();
    }

    private interface Walking<T> {
        T with(RevWalk walk) throws IOException;
    }

    private <T> T walk(Walking<T> walking) {
        return read(() -> {
            try (var reader = store.reader(Map.of());
                    RevWalk walk = new RevWalk(reader)) {
                return walking.with(walk);
            }
        });
    }

    interface Reading<T> {
        T get() throws IOException;
    }

    static <T> T read(Reading<T> reading) {
        try {
            return reading.get();
        } catch (IOException e) {
            throw new GitFailure("The repository could not be read or written: " + Failures.describe(e), e);
        }
    }
}
