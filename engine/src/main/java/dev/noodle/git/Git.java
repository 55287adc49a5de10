package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.noodle.files.Backoff;
import dev.noodle.files.BadInput;
import dev.noodle.files.Durations;
import dev.noodle.files.Failures;
import dev.noodle.files.Programs;
import dev.noodle.files.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** The {@code git} program in one folder. Every call has a time limit, and waits a little for a lock. */
public final class Git {
    private static final Duration LIMIT = Duration.ofMinutes(10);
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(3);
    private static final Backoff LOCK_RETRY = new Backoff(Duration.ofMillis(10), LOCK_PATIENCE);
    /** The last two are for a worktree that another git is just adding, and that has no commondir or HEAD yet. */
    private static final Pattern CONTENDED =
            Pattern.compile("\\.lock'?: File exists|could not lock config|/commondir|bad object worktrees/");

    private static final List<String> REPOSITORY_VARIABLES =
            List.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX");
    private static final ExecutorService PIPES = Executors.newCachedThreadPool(Threads.named("git"));

    private static final Set<String> LOCK_FREE =
            Set.of("status", "commit-tree", "merge-tree", "rev-parse", "diff", "clean", "var");

    private final List<String> detaching;
    private final List<String> program;
    private final Path directory;
    final Map<String, String> environment;
    private final Duration limit;

    /** What a call printed. */
    public record Result(int code, String out, String err) {
        public boolean ok() {
            return code == 0;
        }

        /** What a call with {@code -z} has listed. */
        public List<String> fields() {
            return Stream.of(out.split("\0", -1))
                    .filter(field -> !field.isEmpty())
                    .toList();
        }

        /** Git's own account of a failure. */
        public String words() {
            String words = (err.strip() + "\n" + out.strip()).strip();
            return words.length() <= 4000 ? words : "…" + words.substring(words.length() - 4000);
        }
    }

    private Git(
            List<String> detaching,
            List<String> program,
            Path directory,
            Map<String, String> environment,
            Duration limit) {
        this.detaching = detaching;
        this.program = program;
        this.directory = directory;
        this.environment = environment;
        this.limit = limit;
    }

    public static Git in(Path directory, Map<String, String> environment) {
        Path git = Programs.find("git", directory, environment)
                .orElseThrow(() -> new BadInput("Noodle needs git 2.38 or newer, and there is no git on the PATH."));
        Map<String, String> own = new HashMap<>(environment);
        // Set when Noodle is started from a hook, and they would aim every call at that one checkout.
        own.keySet().removeAll(REPOSITORY_VARIABLES);
        own.putAll(
                Map.of("GIT_TERMINAL_PROMPT", "0", "GIT_OPTIONAL_LOCKS", "0", "GIT_EDITOR", "true", "LANGUAGE", "en"));
        return new Git(
                        Programs.detaching(directory, environment),
                        List.of(git.toString(), "-c", "maintenance.auto=false", "-c", "submodule.recurse=false"),
                        directory,
                        own,
                        LIMIT)
                // The engine stages files to save them, and nobody is there to mend their line ends first.
                .setting("core.safecrlf", "false");
    }

    public Git at(Path other) {
        return new Git(detaching, program, other, environment, limit);
    }

    public Git within(Duration other) {
        return new Git(detaching, program, directory, environment, other);
    }

    public Git with(Map<String, String> variables) {
        Map<String, String> more = new HashMap<>(environment);
        more.putAll(variables);
        return new Git(detaching, program, directory, more, limit);
    }

    /** With one setting changed for its calls alone; the user's configuration is never written. */
    public Git setting(String key, String value) {
        return new Git(detaching, concat(program, List.of("-c", key + "=" + value)), directory, environment, limit);
    }

    /** For the engine's own bookkeeping, which a project's hooks have no say in. */
    public Git withoutHooks() {
        return setting("core.hooksPath", "/dev/null");
    }

    /** Standard output without its last line end. A failure is thrown. */
    public String run(String... arguments) {
        return feed("", arguments);
    }

    public String feed(String input, String... arguments) {
        String out = checked(arguments[0], attemptFeeding(input, arguments)).out();
        return out.endsWith("\n") ? out.substring(0, out.length() - 1) : out;
    }

    /** The {@link Result#fields} of a call. A failure is thrown. */
    public List<String> fields(String... arguments) {
        return checked(arguments[0], attempt(arguments)).fields();
    }

    private static Result checked(String command, Result result) {
        if (!result.ok()) {
            throw new GitFailure("git " + command + " failed: " + result.words());
        }
        return result;
    }

    /** The commit that a revision names, however a person spells it. */
    public Optional<String> commit(String revision) {
        Result found = attempt("rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}");
        return found.ok() ? Optional.of(found.out().strip()) : Optional.empty();
    }

    /** Moves the branch and the files to the commit. Untracked files stay. */
    public void resetTo(String commit) {
        withoutHooks().run("reset", "--quiet", "--hard", commit);
    }

    /** The branch follows no remote's, whatever the user's settings. */
    public void createBranch(String name, String commit) {
        withoutHooks().run("branch", "--no-track", "--", name, commit);
    }

    /** Where git keeps something for this checkout, such as {@code hooks}. */
    public Path path(String name) {
        return Path.of(run("rev-parse", "--path-format=absolute", "--git-path", name));
    }

    /** For calls whose failure is an answer. */
    public Result attempt(String... arguments) {
        return attemptFeeding("", arguments);
    }

    public Result attemptFeeding(String input, String... arguments) {
        Duration waited = Duration.ZERO;
        for (int tries = 1; ; tries++) {
            Duration pause = LOCK_RETRY.after(tries);
            Result result = once(input, arguments);
            // 130: a Ctrl-C that was meant for the engine has hit a call that was not detached.
            boolean passing = !result.ok()
                    && (result.code() == 130 || CONTENDED.matcher(result.err()).find());
            waited = waited.plus(pause);
            if (!passing || waited.compareTo(LOCK_PATIENCE) > 0 || !Threads.pause(pause)) {
                return result;
            }
        }
    }

    /** A call about any number of paths, each of which stands for itself alone. */
    public Result attemptOn(Collection<String> paths, String... arguments) {
        return attemptFeeding(
                paths.stream().map(path -> literal(path) + "\0").collect(joining()),
                concat(List.of(arguments), List.of("--pathspec-from-file=-", "--pathspec-file-nul"))
                        .toArray(String[]::new));
    }

    public void runOn(Collection<String> paths, String... arguments) {
        checked(arguments[0], attemptOn(paths, arguments));
    }

    public static String literal(String path) {
        return ":(top,literal)" + path;
    }

    public static String excluded(String path) {
        return ":(top,literal,exclude)" + path;
    }

    private Result once(String input, String... arguments) {
        // Detached, so that Ctrl-C or a kill of the engine's process group never stops git with its locks held.
        List<String> start =
                LOCK_FREE.contains(arguments[0]) && !List.of(arguments).contains("-S")
                        ? program
                        : concat(detaching, program);
        try {
            Process process = Programs.process(concat(start, List.of(arguments)), directory, environment)
                    .start();
            CompletableFuture<String> out = drain(process.getInputStream());
            CompletableFuture<String> err = drain(process.getErrorStream());
            send(process, input);
            if (!ends(process, limit)) {
                process.descendants().forEach(ProcessHandle::destroy);
                process.destroy();
                throw new GitFailure("git " + arguments[0] + " did not finish within " + Durations.format(limit)
                        + ". Is a hook, a filter or a signing program waiting for an answer?");
            }
            return new Result(process.exitValue(), text(out), text(err));
        } catch (IOException e) {
            throw new GitFailure("git could not be started in " + directory + ": " + Failures.describe(e), e);
        }
    }

    /** An interrupt waits for git, because a call that is abandoned halfway leaves locks behind. */
    private static boolean ends(Process process, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static void send(Process process, String input) {
        try (OutputStream stream = process.getOutputStream()) {
            stream.write(input.getBytes(UTF_8));
        } catch (IOException e) {
            // Git left without reading it, and its exit code says why.
        }
    }

    private static CompletableFuture<String> drain(InputStream stream) {
        return CompletableFuture.supplyAsync(
                () -> Uncheck.get(() -> {
                    try (stream) {
                        return new String(stream.readAllBytes(), UTF_8);
                    }
                }),
                PIPES);
    }

    /** A hook may leave a background process that holds the pipe open. */
    private static String text(CompletableFuture<String> stream) {
        return stream.isDone()
                ? stream.join()
                : stream.completeOnTimeout("", 10, TimeUnit.SECONDS).join();
    }

    private static List<String> concat(List<String> first, List<String> second) {
        List<String> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
