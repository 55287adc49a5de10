package dev.noodle.sandbox;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.git.PrivateGit;
import dev.noodle.git.Worktree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The sandbox of one job: what it sees, and what it may write. docs/sandbox.md has the same in words. */
public final class Sandbox {
    /** What it sees of {@code .noodle}. The page's token and the control files are not among them. */
    private static final List<String> RUNTIME_FOLDERS = List.of("bin", "sessions", "orders", "evidence");

    private static final List<String> RUNTIME_FILES =
            List.of("status.json", "state.json", "mise.json", "loop-events.ndjson");

    /** What looking up a host or a user may need from {@code /run}. */
    private static final List<String> SYSTEM =
            List.of("/run/nscd", "/run/systemd/resolve", "/run/current-system", "/run/opengl-driver");

    private final Project project;
    private final Config config;
    private final SandboxRequest request;
    private final SandboxFolder folder;
    private final Path home;
    private final List<Path> opened;
    private final Mounts mounts = new Mounts();

    private final Map<String, String> environment;

    /** The words and variables that run a command in its sandbox. */
    public record Confined(List<String> command, Map<String, String> environment) {
        /** The environment holds secrets, which must not reach a log by way of this record. */
        @Override
        public String toString() {
            return command.toString();
        }
    }

    private Sandbox(Project project, Config config, SandboxRequest request) {
        this.project = project;
        this.config = config;
        this.request = request;
        folder = new SandboxFolder(request.job().resolve(SandboxFolder.NAME));
        home = Folders.real(project.resolve("~"));
        opened = config.sandbox().writable().stream()
                .map(project::resolve)
                .sorted()
                .toList();
        environment = new HashMap<>(request.environment());
    }

    /** In a worktree, this opens its {@link PrivateGit}, which must be taken in once the job has ended. */
    public static Confined confine(Project project, Config config, SandboxRequest request) {
        return new Sandbox(project, config, request).build();
    }

    private Confined build() {
        Folders.delete(folder.path());
        Path checkout = Stream.iterate(project.root(), Objects::nonNull, Path::getParent)
                .filter(top -> Files.exists(top.resolve(".git")))
                .findFirst()
                .orElse(project.root());
        mounts.readOnly(checkout);
        mounts.rebuild(home);
        blankTemporary();
        request.writable().stream().sorted().forEach(mounts::writable);
        Optional.ofNullable(request.program()).ifPresent(this::openState);
        if (!checkout.equals(home)) {
            mounts.readOnly(checkout);
        }
        project.worktreeStore(config).ifPresent(mounts::readOnly);
        request.readable().forEach(mounts::readOnly);
        opened.forEach(this::open);
        Optional<Path> worktree = project.worktreeAround(request.directory()).map(Folders::followed);
        worktree.ifPresentOrElse(this::openWorktree, () -> showGit(checkout));
        showRuntime(worktree.isEmpty());
        revealPrograms();
        hideCredentials();
        environment.put("NOODLE_SANDBOX", "1");
        boolean network =
                request.kind() != SandboxRequest.Kind.GATE || config.sandbox().gateNetwork();
        return new Confined(
                Bubblewrap.command(
                        mounts,
                        network,
                        request.directory(),
                        folder.status(),
                        request.command(),
                        project.environment()),
                environment);
    }

    /** These also hold the sockets of key agents, the desktop and Docker, which a read-only mount leaves open. */
    private void blankTemporary() {
        Stream.concat(
                        Stream.of("/tmp", "/var/tmp", "/run"),
                        Stream.of("TMPDIR", "XDG_RUNTIME_DIR").map(environment::get))
                .filter(place -> place != null && place.startsWith("/"))
                .map(Path::of)
                .forEach(mounts::blank);
        SYSTEM.stream().map(Path::of).forEach(place -> mounts.show(place, place, false));
        Path resolver = Folders.real(Path.of("/etc/resolv.conf"));
        mounts.reveal(resolver.resolveSibling(""));
        mounts.reveal(resolver);
    }

    /** A missing folder is made first, since a tool inside could not. */
    private void open(Path path) {
        if (!Files.exists(path) && Stream.of("/dev", "/run", "/var/run").noneMatch(path::startsWith)) {
            path.toFile().mkdirs();
        }
        mounts.writable(path);
    }

    private void openState(AgentHomeFiles program) {
        if (!Files.isDirectory(program.folder()) && !program.folder().toFile().mkdirs()) {
            return;
        }
        mounts.blank(program.folder());
        program.kept().stream()
                .map(name -> program.folder().resolve(name).normalize())
                .forEach(this::open);
        program.blanks().forEach((name, content) -> {
            Path file = program.folder().resolve(name);
            if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                AtomicFiles.write(file, content);
            }
        });
        for (String name : program.settings()) {
            Path path = program.folder().resolve(name);
            if (name.endsWith("/")) {
                path.toFile().mkdirs();
            }
            mounts.readOnly(path);
        }
        program.copies()
                .forEach(name -> mounts.copy(program.folder().resolve(name).normalize()));
    }

    private void openWorktree(Path top) {
        PrivateGit git = new PrivateGit(Worktree.linkOf(top)
                .orElseThrow(() -> new BadInput("The worktree " + top + " has lost its .git file.")));
        git.open(request.kind() == SandboxRequest.Kind.SESSION);
        mounts.writable(top);
        mounts.readOnly(top.resolve(".git"));
        mounts.show(git.copy(), Folders.real(git.commonDir()), true);
        mounts.writable(git.modules());
        git.borrowed()
                .forEach(name -> mounts.show(git.commonDir().resolve(name), PrivateGit.LENDER.resolve(name), false));
    }

    private void showGit(Path checkout) {
        Path common = Worktree.linkOf(checkout)
                .map(gitDir -> new PrivateGit(gitDir).commonDir())
                .orElse(checkout.resolve(".git"));
        if (Files.exists(common.resolve("config"))) {
            Path settings = folder.path().resolve("config");
            AtomicFiles.write(settings, PrivateGit.config(common));
            mounts.readOnly(common);
            mounts.show(settings, Folders.real(common.resolve("config")), false);
        }
    }

    /** Only the scheduling agent may write in the stand-in, and only its orders leave it. */
    private void showRuntime(boolean scheduling) {
        Path real = Folders.real(project.runtimeDir());
        Path standIn = Folders.create(folder.runtime());
        mounts.show(standIn, real, scheduling);
        for (String name : RUNTIME_FOLDERS) {
            Folders.create(standIn.resolve(name));
            mounts.show(real.resolve(name), real.resolve(name), false);
        }
        if (request.kind() != SandboxRequest.Kind.SESSION) {
            return;
        }
        for (String name : RUNTIME_FILES) {
            try {
                Files.copy(real.resolve(name), standIn.resolve(name));
            } catch (IOException e) {
                // The loop has not written it yet.
            }
        }
        // By this, noodle status knows that the loop runs.
        AtomicFiles.write(standIn.resolve("noodle.lock"), "");
        mounts.readOnly(real.resolve("noodle.lock"));
    }

    /** For programs, and the scripts that they are given, which lie in a temporary folder. */
    private void revealPrograms() {
        Path launcher = Path.of(System.getProperty("noodle.launcher", "/")).resolveSibling("");
        Stream.of(
                        Stream.of(
                                System.getProperty("java.home"),
                                launcher.toString(),
                                launcher.resolveSibling("lib").toString()),
                        Stream.of(environment.getOrDefault("PATH", "").split(":", -1)),
                        request.command().stream())
                .flatMap(words -> words)
                .filter(word -> word.startsWith("/") && !word.contains("\0"))
                .map(Path::of)
                .sorted()
                .forEach(mounts::reveal);
    }

    private void hideCredentials() {
        Path empty = folder.path().resolve("empty");
        AtomicFiles.write(empty, "");
        AgentHomeFiles program = request.program();
        List<Path> hidden = new ArrayList<>();
        for (KnownCredential credential : KnownCredential.values()) {
            List<Path> paths = credential.paths(home, environment).toList();
            if (program != null && program.credentials().contains(credential)) {
                paths.forEach(mounts::reveal);
            } else {
                hidden.addAll(paths);
                environment
                        .entrySet()
                        .removeIf(variable -> credential.variables().contains(variable.getKey())
                                && opened.stream()
                                        .noneMatch(path -> path.toString().equals(variable.getValue())));
            }
        }
        request.others().stream()
                .filter(other -> !opened.contains(other.folder()))
                .forEach(other -> hidden.add(other.folder().resolve(other.signIn())));
        hidden.removeIf(path -> opened.stream().map(Folders::real).anyMatch(Folders.real(path)::equals));
        config.sandbox().hidden().stream().map(project::resolve).forEach(hidden::add);
        hidden.stream().sorted().forEach(path -> mounts.hide(path, empty));
    }
}
