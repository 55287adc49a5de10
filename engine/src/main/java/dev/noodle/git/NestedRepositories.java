package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;

/**
 * The submodules and other repositories in a worktree that a sandbox has written. Git outside looks into them, as for a
 * status, and would run what their settings name. So they are left with nothing that runs or leads out of the worktree.
 */
final class NestedRepositories {
    private static final Pattern HARMLESS = Pattern.compile(
            "core\\.(?:repositoryformatversion|filemode|bare|logallrefupdates|ignorecase|symlinks|autocrlf|eol|sparsecheckout\\w*)"
                    + "|extensions\\.(?:objectformat|refstorage)|remote\\.(?:url|fetch)|branch\\.(?:remote|merge)"
                    + "|submodule\\.(?:url|active)|user\\.(?:name|email)|lfs\\.repositoryformatversion",
            Pattern.CASE_INSENSITIVE);

    private final Path top;
    private final Path modules;

    private NestedRepositories(Path top, Path modules) {
        this.top = Folders.real(top);
        this.modules = Folders.real(modules);
    }

    /** {@code modules} has the git folders of the worktree's submodules. */
    static void disarm(Path top, Path modules, Map<String, String> environment) throws IOException {
        NestedRepositories nested = new NestedRepositories(top, modules);
        // Also those that are not checked out just now.
        for (Path file : UntrustedFiles.plain(nested.modules)) {
            if (file.endsWith("HEAD")
                    && Stream.of("objects", "commondir")
                            .map(file::resolveSibling)
                            .anyMatch(Files::exists)) {
                nested.disarm(file.resolveSibling(""));
            }
        }
        for (Path entry : Files.isDirectory(top) ? nested.entries(environment) : List.<Path>of()) {
            nested.follow(entry);
        }
    }

    /** Git clones a submodule with hard links, through which a sandbox could damage the user's own objects. */
    static void unshare(Path modules) throws IOException {
        for (Path file : UntrustedFiles.plain(modules)) {
            if (!Files.getAttribute(file, "unix:nlink").equals(1)) {
                Path draft = modules.resolveSibling(Worktree.NOTE + "draft");
                Files.copy(file, draft, StandardCopyOption.REPLACE_EXISTING);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    /** Each {@code .git} below the top. Java would ask for the type of every file, which takes ten times as long. */
    private List<Path> entries(Map<String, String> environment) throws IOException {
        String find = Programs.find("find", top.getRoot(), environment)
                .map(Path::toString)
                .orElse("/usr/bin/find");
        Process search = new ProcessBuilder(
                        find,
                        top.toString(),
                        "-type",
                        "d",
                        "!",
                        "-perm",
                        "-u=rx",
                        "-exec",
                        "chmod",
                        "u+rx",
                        "{}",
                        ";",
                        "-false",
                        "-o",
                        "-name",
                        ".git",
                        "-print0")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String found;
        try (InputStream in = search.getInputStream()) {
            found = new String(in.readAllBytes(), UTF_8);
        }
        // It exits with 1 for a folder of another user's, which git can't read either.
        boolean usable = search.onExit().join().exitValue() <= 1 && found.endsWith("\0") && !found.contains("\uFFFD");
        try (Stream<Path> paths = usable ? Stream.of(found.split("\0", 0)).map(Path::of) : Files.walk(top)) {
            return paths.filter(path -> path.endsWith(".git") && !path.equals(top.resolve(".git")))
                    .toList();
        }
    }

    private void follow(Path entry) throws IOException {
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            disarm(entry);
            return;
        }
        String link = UntrustedFiles.text(entry);
        // As git reads it. Only line ends are dropped, so a name may end in a space.
        Optional<Path> gitDir = link.startsWith("gitdir: ")
                ? inside(
                        entry.resolveSibling(""),
                        link.substring("gitdir: ".length()).replaceFirst("[\r\n]+\\z", ""))
                : Optional.empty();
        if (gitDir.filter(folder -> Files.exists(folder.resolve("HEAD")) && !folder.equals(top))
                .isPresent()) {
            disarm(gitDir.get());
        } else {
            Files.deleteIfExists(entry);
        }
    }

    /** The folder that a path names, if it belongs to the worktree. */
    private Optional<Path> inside(Path from, String path) {
        try {
            return Optional.of(Folders.real(from.resolve(path)))
                    .filter(real -> !path.contains("\uFFFD") && Files.isDirectory(real))
                    .filter(real -> real.startsWith(top) || real.startsWith(modules));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private void disarm(Path gitDir) {
        for (Path file : UntrustedFiles.plain(gitDir)) {
            if (file.startsWith(gitDir.resolve("hooks")) && !file.toString().endsWith(".sample")) {
                Folders.delete(file);
            }
        }
        Stream.of("commondir", "config.worktree").map(gitDir::resolve).forEach(Folders::delete);
        if (!UntrustedFiles.soundIndex(gitDir.resolve("index"))) {
            Folders.delete(gitDir.resolve("index"));
        }
        Path file = gitDir.resolve("config");
        String text = UntrustedFiles.text(file);
        String kept = harmless(gitDir, text);
        if (!kept.equals(text)) {
            Folders.delete(file);
            AtomicFiles.write(file, kept);
        }
    }

    /** Written anew, so that git can't read anything in it that was not read here. */
    private String harmless(Path gitDir, String text) {
        Config left = new Config();
        Config kept = new Config();
        try {
            left.fromText(text);
        } catch (ConfigInvalidException e) {
            return "";
        }
        for (String section : left.getSections()) {
            List<@Nullable String> subsections = new ArrayList<>(left.getSubsections(section));
            subsections.add(0, null);
            for (String subsection : subsections) {
                for (String name : left.getNames(section, subsection)) {
                    List<String> values = Stream.of(left.getStringList(section, subsection, name))
                            .filter(value -> value != null && !value.contains("\0"))
                            .filter(value -> (section + "." + name).equalsIgnoreCase("core.worktree")
                                    ? inside(gitDir, value)
                                            .filter(folder -> !folder.equals(top))
                                            .isPresent()
                                    : HARMLESS.matcher(section + "." + name).matches())
                            .toList();
                    if (!values.isEmpty() && (subsection == null || !subsection.contains("\0"))) {
                        kept.setStringList(section, subsection, name, values);
                    }
                }
            }
        }
        return kept.toText();
    }
}
