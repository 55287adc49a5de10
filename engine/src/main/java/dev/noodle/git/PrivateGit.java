package dev.noodle.git;

import static java.util.stream.Collectors.joining;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Ref;

/**
 * A copy of git's folder for one run in a sandbox, where it is mounted over the real one. It borrows the real objects,
 * so it is quick to make. It stays in the worktree's own git folder until {@link PrivateGitImport} has taken it in, and
 * so outlasts a kill.
 *
 * @param gitDir the worktree's real git folder
 */
public record PrivateGit(Path gitDir) {
    /** Where the sandbox must show the real {@link #borrowed} folders. Git LFS looks for its own beside git's. */
    public static final Path LENDER = Path.of("/run/noodle/git");

    /** The stash's log, which is kept from one run to the next. The user's own stash is not in the copy. */
    static final String STASH = Worktree.NOTE + "stash";

    private static final List<String> COPIED = List.of("HEAD", "shallow", "info", "hooks", "git-crypt");
    private static final Pattern CREDENTIAL =
            Pattern.compile("(?im)^[ \\t]*extraheader[ \\t]*=.*$|(?<=https?://)[^/\\s]+@");

    /** The repository's real git folder. */
    public Path commonDir() {
        return gitDir.resolve(
                        TextFiles.read(gitDir.resolve("commondir")).orElse("").strip())
                .normalize();
    }

    Path folder() {
        return gitDir.resolve(Worktree.PRIVATE);
    }

    /** What takes the place of {@link #commonDir}. */
    public Path copy() {
        return folder().resolve("git");
    }

    /** What takes the place of the worktree's git folder. */
    Path ownCopy() {
        return copy().resolve(commonDir().relativize(gitDir));
    }

    /** The refs as they were given, out of the sandbox's reach. */
    Path givenRefs() {
        return folder().resolve("packed-refs");
    }

    /** The same for the worktree's HEAD. It is written last and removed first, so it says that the copy is whole. */
    Path givenHead() {
        return folder().resolve("HEAD");
    }

    /** The folders of {@link #commonDir} that the copy reads from. */
    public List<String> borrowed() {
        return List.of("objects", "lfs/objects");
    }

    /** The submodules' git folders. They are the worktree's own, so they are written in place. */
    public Path modules() {
        return gitDir.resolve("modules");
    }

    /** Makes the copy, unless an earlier run's is still there. The copy of a {@code session} may be adopted. */
    public void open(boolean session) {
        if (Files.exists(givenHead())) {
            return;
        }
        try {
            UntrustedFiles.delete(folder());
            Stream.of("objects/info", "refs/heads", "logs/refs", "lfs")
                    .forEach(name -> Folders.create(copy().resolve(name)));
            Files.writeString(gitDir.resolve(Worktree.SANDBOXED), "");
            Files.writeString(copy().resolve("objects/info/alternates"), LENDER.resolve("objects") + "\n");
            for (String name : COPIED) {
                copy(commonDir().resolve(name), copy().resolve(name));
            }
            Files.write(copy().resolve("config"), config(commonDir()));
            copyRefs();
            copyOwn();
            NestedRepositories.unshare(modules());
            if (!session) {
                Files.createFile(folder().resolve(Worktree.OF_A_COMMAND));
            }
            AtomicFiles.write(givenHead(), Files.readAllBytes(gitDir.resolve("HEAD")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The repository's settings without the tokens in them, and without signing, whose keys are hidden. */
    public static byte[] config(Path commonDir) {
        String text = new String(
                TextFiles.bytes(commonDir.resolve("config")).orElse(new byte[0]), StandardCharsets.ISO_8859_1);
        return (CREDENTIAL.matcher(text).replaceAll("") + "\n[commit]\n\tgpgsign = false\n[tag]\n\tgpgsign = false\n")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    private void copyRefs() throws IOException {
        QuietSystemReader.install();
        List<Ref> refs;
        try (var real = ObjectStore.open(commonDir())) {
            refs = real.getRefDatabase().getRefsByPrefix("refs/remotes/");
            String packed = Repository.steady(() -> real.getRefDatabase().getRefsByPrefix("refs/").stream()
                    .filter(ref -> !ref.isSymbolic()
                            && ref.getObjectId() != null
                            && !ref.getName().equals("refs/stash"))
                    .map(ref -> ref.getObjectId().name() + " " + ref.getName() + "\n")
                    .collect(joining()));
            Files.writeString(givenRefs(), packed);
            Files.writeString(copy().resolve("packed-refs"), packed);
        }
        refs.stream()
                .filter(Ref::isSymbolic)
                .forEach(ref -> AtomicFiles.write(
                        copy().resolve(ref.getName()), "ref: " + ref.getTarget().getName() + "\n"));
        List<String> stash = UntrustedFiles.text(gitDir.resolve(STASH)).lines().toList();
        if (!stash.isEmpty()) {
            Files.write(copy().resolve("logs/refs/stash"), stash);
            Files.writeString(
                    copy().resolve("refs/stash"), PrivateGitImport.arrival(stash.get(stash.size() - 1)) + "\n");
        }
    }

    private void copyOwn() throws IOException {
        Folders.create(ownCopy());
        for (Path file : Folders.list(gitDir)) {
            String name = file.getFileName().toString();
            boolean note = name.startsWith(Worktree.NOTE) && !name.equals(Worktree.EXCLUDES);
            if (!note && !file.equals(modules()) && !name.endsWith(".lock")) {
                copy(file, ownCopy().resolve(name));
            }
        }
    }

    /** With the files' times, by which git knows whether it can believe the index. */
    private static void copy(Path from, Path to) throws IOException {
        if (Files.isDirectory(from, LinkOption.NOFOLLOW_LINKS)) {
            Folders.create(to);
            for (Path file : Folders.list(from)) {
                copy(file, to.resolve(file.getFileName()));
            }
        } else if (Files.exists(from) && !from.toString().endsWith(".sample")) {
            Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES, LinkOption.NOFOLLOW_LINKS);
        }
    }
}
