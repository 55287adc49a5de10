package dev.noodle.agents.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file that a job appends to, read by offsets that stay valid while its size is bounded.
 *
 * <p>Truncating a file would lose what is written at that moment, which may be the result. So the start of a long
 * log is turned into a hole, which frees the disk and leaves the writer undisturbed, and is removed once the job
 * has ended. The file {@code <log>.cut} has the offset of the first byte kept, then the final length.
 */
public final class BoundedLog {
    /** How much of its end a log keeps. It grows to twice that between cuts. */
    public static final long KEEP = 16 << 20;

    /** The line that stands for what was left out. */
    public static final String CUT_MARK = "[…]";

    /** The bound where the system makes no holes. */
    static final long UNCUT_LIMIT = 1 << 30;

    /** Longer lines are passed over. */
    private static final int MAX_LINE = 8 << 20;

    private static final int CHUNK = 64 << 10;
    private static final Pattern CUT = Pattern.compile("(\\d{1,18})(?: (\\d{1,18}))?\n");

    private final Path path;
    private final Path cutFile;
    private boolean holes = true;

    public BoundedLog(Path path) {
        this.path = path;
        this.cutFile = path.resolveSibling(path.getFileName() + ".cut");
    }

    public static BoundedLog output(Path folder) {
        return new BoundedLog(folder.resolve("stdout.log"));
    }

    public static BoundedLog errors(Path folder) {
        return new BoundedLog(folder.resolve("stderr.log"));
    }

    public interface Lines {
        /** One line, without its end. The bytes are only valid during the call. */
        void accept(byte[] bytes, int from, int length);
    }

    /**
     * Which offsets the file holds.
     *
     * @param shift what to take from an offset to get the position in the file
     */
    private record Extent(long start, long end, long shift) {}

    public Path path() {
        return path;
    }

    /** Changes whenever the job prints. While it runs, this is also the offset of the end. */
    public long size() {
        return path.toFile().length();
    }

    public long start() {
        return extent(size()).start();
    }

    public long end() {
        return extent(size()).end();
    }

    private Extent extent(long size) {
        Matcher cut = CUT.matcher(size < KEEP ? "" : JobRecords.read(cutFile));
        if (!cut.matches()) {
            return new Extent(0, size, 0);
        }
        long start = Long.parseLong(cut.group(1));
        boolean compacted = cut.group(2) != null && size == Long.parseLong(cut.group(2)) - start;
        return compacted ? new Extent(start, start + size, start) : new Extent(Math.min(start, size), size, 0);
    }

    /**
     * Hands over the lines from {@code offset} on, until about {@code budget} bytes are read, and returns the offset
     * to go on from. A last line without an end is left for later, unless the job has {@code ended}.
     */
    public long read(long offset, long budget, boolean ended, Lines lines) {
        if (size() == 0) {
            return offset;
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            Extent extent = extent(file.length());
            long position = Math.max(Math.min(offset, extent.end()), extent.start());
            long first = position;
            byte[] buffer = new byte[(int) Math.min(CHUNK, extent.end() - position)];
            while (position < extent.end() && position - first < budget) {
                int length = (int) Math.min(buffer.length, extent.end() - position);
                file.seek(position - extent.shift());
                file.readFully(buffer, 0, length);
                int used = split(buffer, length, lines);
                boolean last = position + length == extent.end();
                if (last && ended && used < length) {
                    lines.accept(buffer, used, length - used);
                    used = length;
                } else if (used == 0 && length >= MAX_LINE) {
                    used = length;
                } else if (used == 0 && !last) {
                    buffer = new byte[Math.min(MAX_LINE, length * 4)];
                }
                position += used;
                if (last) {
                    break;
                }
            }
            return position;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int split(byte[] buffer, int length, Lines lines) {
        int from = 0;
        for (int at = 0; at < length; at++) {
            if (buffer[at] == '\n') {
                lines.accept(buffer, from, at - from);
                from = at + 1;
            }
        }
        return from;
    }

    /** The last bytes as text, beginning with a whole line where there is more than one. */
    public String tail(int bytes) {
        if (size() == 0) {
            return "";
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            long length = file.length();
            byte[] end = new byte[(int) Math.min(bytes, length)];
            file.seek(length - end.length);
            file.readFully(end);
            String text = new String(end, UTF_8).replace("\0", "").stripTrailing();
            return end.length == length ? text : CUT_MARK + "\n" + text.substring(text.indexOf('\n') + 1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the log has outgrown its bound. */
    public boolean overgrown() {
        long size = size();
        return size > 2 * KEEP && size - extent(size).start() > (holes ? 2 * KEEP : UNCUT_LIMIT);
    }

    /** Frees what lies before {@code offset}, but not the end. False if the log is past its bound for good. */
    boolean cut(long offset, Map<String, String> environment) {
        long before = start();
        long start = Math.min(offset, size() - KEEP);
        if (holes && start - before >= KEEP / 2) {
            // Readers are sent past the hole before it is there.
            AtomicFiles.write(cutFile, start + "\n");
            holes = HelperProgramRun.run(
                            List.of("fallocate", "--punch-hole", "--length", String.valueOf(start), path.toString()),
                            environment)
                    .ok();
            if (!holes) {
                AtomicFiles.write(cutFile, before + "\n");
            }
        }
        return holes || size() - before <= UNCUT_LIMIT;
    }

    /** Leaves only the end of a long log, once nothing writes to it any more. */
    public void compact() {
        long size = size();
        if (size <= 2 * KEEP) {
            return;
        }
        Path draft = path.resolveSibling(path.getFileName() + AtomicFiles.DRAFT_SUFFIX);
        try (InputStream in = new FileInputStream(path.toFile())) {
            in.skipNBytes(size - KEEP);
            Files.copy(in, draft, StandardCopyOption.REPLACE_EXISTING);
            AtomicFiles.write(cutFile, (size - KEEP) + " " + (size - KEEP + Files.size(draft)) + "\n");
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException | UncheckedIOException e) {
            Folders.deleteQuietly(draft); // The log stays as it was, and is pruned in its turn.
        }
    }

    void delete() {
        Folders.delete(path);
        Folders.delete(cutFile);
    }
}
