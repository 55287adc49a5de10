package dev.noodle.sandbox;

import static java.util.stream.Collectors.joining;

import dev.noodle.files.Folders;
import dev.noodle.files.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The file system as a sandbox sees it, which is read-only unless said here. The rule for the longest path counts, and of
 * two for one path the later. A path that does not exist gets no rule.
 */
final class Mounts {
    private static final int FIRST_COPY = 4;

    private enum Kind {
        /** What is really there, or a stand-in for it. */
        SHOWN,
        /** Empty, but for what is revealed in it. */
        BLANK,
        HIDDEN
    }

    private record Mount(Kind kind, List<String> words) {}

    /** A folder sorts before all that is in it, which is the order to mount them in. */
    private final NavigableMap<Path, Mount> mounts = new TreeMap<>();

    private final List<Path> open = new ArrayList<>();
    private final List<Path> copies = new ArrayList<>();

    Mounts() {
        put(Path.of("/"), Kind.SHOWN, "--ro-bind", "/");
        put(Path.of("/dev"), Kind.HIDDEN, "--dev");
        put(Path.of("/proc"), Kind.HIDDEN, "--proc");
    }

    private void put(Path path, Kind kind, String... words) {
        mounts.put(
                path,
                new Mount(
                        kind,
                        Stream.concat(Stream.of(words), Stream.of(path.toString()))
                                .toList()));
    }

    void readOnly(Path path) {
        trusted(path).ifPresent(real -> show(real, real, false));
    }

    void writable(Path path) {
        trusted(path).ifPresent(real -> {
            show(real, real, true);
            open.add(real);
        });
    }

    /** Where a path leads, unless that is by a link in a writable folder, which an earlier sandbox may have made. */
    private Optional<Path> trusted(Path path) {
        boolean planted = Stream.iterate(path, Objects::nonNull, Path::getParent)
                .filter(Files::isSymbolicLink)
                .map(link -> Folders.real(link.resolveSibling("")))
                .anyMatch(folder -> open.stream().anyMatch(folder::startsWith));
        return planted ? Optional.empty() : Optional.of(Folders.real(path));
    }

    /** Shows {@code source} at another place. */
    void show(Path source, Path place, boolean writable) {
        if (Files.exists(source)) {
            String bind = place.startsWith("/dev") ? "--dev-bind-try" : "--bind-try";
            put(place, Kind.SHOWN, writable ? bind : "--ro-bind-try", source.toString());
        }
    }

    /** An empty folder that may be written, and is thrown away afterwards. */
    void blank(Path folder) {
        if (Files.isDirectory(folder) && folder.getNameCount() > 0) {
            put(Folders.real(folder), Kind.BLANK, "--tmpfs");
        }
    }

    /** Makes sure that something in a {@link #blank} folder can be read. */
    void reveal(Path path) {
        Path real = Folders.real(path);
        if (!mounts.containsKey(real) && above(real) == Kind.BLANK) {
            readOnly(path);
        }
    }

    /**
     * Shows a folder entry by entry, in one that is thrown away. An entry that is then hidden stays so even if it is
     * replaced or first made later, which a mount over it would not survive.
     */
    void rebuild(Path folder) {
        if (!Files.isDirectory(folder) || folder.getNameCount() == 0) {
            return;
        }
        put(folder, Kind.HIDDEN, "--tmpfs");
        for (Path entry : Folders.list(folder)) {
            if (Files.isSymbolicLink(entry)) {
                put(entry, Kind.SHOWN, "--symlink", Folders.followed(entry).toString());
            } else if (Files.isDirectory(entry) || Files.isRegularFile(entry)) {
                show(entry, entry, false);
            }
        }
    }

    /** A private copy of a file. */
    void copy(Path file) {
        Optional<Path> place = trusted(file).filter(Files::isRegularFile);
        place.ifPresent(real -> put(
                real,
                Kind.SHOWN,
                above(real) == Kind.SHOWN ? "--bind-data" : "--file",
                Integer.toString(FIRST_COPY + copies.size())));
        place.ifPresent(copies::add);
    }

    /** Comes last. {@code empty} is a file to show in a hidden file's place. */
    void hide(Path path, Path empty) {
        Path real = Folders.real(path);
        if (!Files.exists(real)) {
            return;
        }
        if (above(real) != Kind.SHOWN) {
            mounts.remove(real);
        } else if (Files.isDirectory(real)) {
            put(real, Kind.HIDDEN, "--tmpfs");
        } else {
            put(real, Kind.HIDDEN, "--ro-bind", empty.toString());
        }
    }

    private Kind above(Path path) {
        for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
            Mount mount = mounts.get(folder);
            if (mount != null) {
                return mount.kind();
            }
        }
        return Kind.SHOWN;
    }

    /** What a shell must add to the command, since bubblewrap reads each copy from a descriptor. */
    String redirections() {
        return IntStream.range(0, copies.size())
                .mapToObj(i -> " " + (FIRST_COPY + i) + "<"
                        + Programs.quoted(copies.get(i).toString()))
                .collect(joining());
    }

    List<String> arguments() {
        return mounts.values().stream().flatMap(mount -> mount.words().stream()).toList();
    }
}
