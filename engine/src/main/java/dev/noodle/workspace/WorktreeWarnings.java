package dev.noodle.workspace;

import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import dev.noodle.files.Programs;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Repository;
import dev.noodle.git.Worktree;
import dev.noodle.repo.RepoPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What could make a gate pass on something that never lands, or leave worktrees other than the user expects. */
public final class WorktreeWarnings {
    private static final Pattern IN_BACKGROUND = Pattern.compile("(?<![&>|<])&(?![&>])");
    /** The files by which Python finds a package that was installed as editable. */
    private static final Pattern EDITABLE = Pattern.compile(".*\\.(?:pth|egg-link)|__editable__.*\\.py");

    private final Project project;
    private final Config config;
    private final Repository repository;
    private final Path checkout;

    private WorktreeWarnings(Project project, Config config, Repository repository) {
        this.project = project;
        this.config = config;
        this.repository = repository;
        checkout = repository.place().top();
    }

    /** Each is a sentence or two, with the cure. No program of the project's is run. */
    public static List<String> of(Project project, Config config, Repository repository) {
        WorktreeWarnings warnings = new WorktreeWarnings(project, config, repository);
        return Stream.of(warnings.nodeModules(), warnings.python(), warnings.setup(), warnings.orphans())
                .flatMap(found -> found)
                .toList();
    }

    /** Node looks for packages in every folder above a file. */
    private Stream<String> nodeModules() {
        Path parent = project.worktreeStore(config).orElse(project.worktreesDir());
        return Stream.iterate(parent, Objects::nonNull, Path::getParent)
                .map(folder -> folder.resolve("node_modules"))
                .filter(Files::isDirectory)
                .limit(1)
                .map(folder -> "From a worktree, Node finds the packages in " + folder
                        + ", so a gate can pass with one that is not declared. "
                        + (folder.startsWith(checkout)
                                ? "Set dir under [worktree]."
                                : "Remove that folder, or set dir under [worktree] to a place that is not below it."));
    }

    private Stream<String> python() {
        Optional<Path> active = Stream.of("VIRTUAL_ENV", "CONDA_PREFIX")
                .flatMap(name -> Stream.ofNullable(project.environment().get(name)))
                .filter(value -> !value.isEmpty())
                .map(project::resolve)
                .findFirst();
        if (active.filter(environment -> environment.startsWith(checkout)).isPresent()) {
            return Stream.of(
                    "The virtual environment " + active.get()
                            + " is active, so gates can use your checkout's packages, and agents can change them. Start Noodle without it, and make one with setup under [worktree].");
        }
        Stream<Path> interpreters = Stream.of("python3", "python")
                .flatMap(name -> Programs.find(name, project.root(), project.environment()).stream())
                .map(program -> program.resolveSibling("..").normalize());
        Pattern intoCheckout = Pattern.compile(Pattern.quote(checkout.toString()) + "(?![^/'\"\\s])");
        return Stream.of(active.stream(), interpreters, Stream.of(project.resolve("~/.local"), Path.of("/usr/local")))
                .flatMap(prefixes -> prefixes)
                .distinct()
                .flatMap(prefix -> readable(prefix.resolve("lib")))
                .filter(folder -> folder.getFileName().toString().startsWith("python"))
                .flatMap(folder -> Stream.of("site-packages", "dist-packages").map(folder::resolve))
                .flatMap(WorktreeWarnings::readable)
                .filter(file -> EDITABLE.matcher(file.getFileName().toString()).matches()
                        && Files.isRegularFile(file)
                        && Files.isReadable(file))
                .filter(file ->
                        intoCheckout.matcher(TextFiles.read(file).orElse("")).find())
                .limit(1)
                .map(
                        file -> file
                                + " makes Python import from your checkout, so gates may test your files in place of an order's. Give each worktree a virtual environment with setup under [worktree], and use it in the gates.");
    }

    private Stream<String> setup() {
        Config.Worktree wanted = config.worktree();
        Stream<String> background = Stream.ofNullable(wanted.setup())
                .filter(command -> IN_BACKGROUND
                                .matcher(command.replaceAll("'[^']*+'|\"[^\"]*+\"", ""))
                                .find()
                        && !command.matches("(?s).*\\bwait\\b.*"))
                .map(
                        command ->
                                "setup under [worktree] starts a process in the background, which is ended as soon as setup is. Start it in the gate that needs it.");
        Stream<String> unmatched = wanted.setupInputs().stream()
                .filter(input -> !wanted.copy().contains(input))
                .filter(input -> Checkout.branch(repository)
                        .flatMap(repository::tip)
                        .map(repository::tree)
                        .filter(tree -> WorktreeSetup.matches(repository, RepoPaths.of(repository, config), tree, input)
                                .isEmpty())
                        .isPresent())
                .map(input -> "setup_inputs under [worktree] names " + input
                        + ", which is not committed, so no change to it runs setup again.");
        return Stream.concat(background, unmatched);
    }

    /** A project that was deleted can't be told from one that was moved or is not mounted, so its worktrees are left. */
    private Stream<String> orphans() {
        return project.worktreeStore(config).filter(store -> !store.startsWith(project.worktreesDir())).stream()
                .flatMap(store -> readable(store.resolveSibling("")))
                .filter(store -> store.getFileName().toString().matches("(?s).*-\\p{XDigit}{8}"))
                .flatMap(store -> {
                    List<String> lost = readable(store)
                            .filter(folder -> Worktree.linkOf(folder)
                                            .filter(gitDir -> !Files.exists(gitDir))
                                            .isPresent()
                                    && project.worktreeAround(Folders.real(folder))
                                            .isEmpty())
                            .map(folder -> folder.getFileName().toString())
                            .toList();
                    return lost.isEmpty()
                            ? Stream.empty()
                            : Stream.of(store + " holds worktrees of a project that was deleted or moved: "
                                    + String.join(", ", lost)
                                    + ". If it was moved, start Noodle there. Otherwise delete them.");
                });
    }

    private static Stream<Path> readable(Path folder) {
        return Files.isReadable(folder) ? Folders.list(folder).stream() : Stream.empty();
    }
}
