package dev.noodle.state;

import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Session ids, which name the order and the time, and the folders that go by them. */
public final class SessionIds {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Pattern ID = Pattern.compile("([^.]+)(?:\\..*)?-(\\d{8}-\\d{6}-\\p{XDigit}{6})");

    private SessionIds() {}

    /** The last part starts with the milliseconds, so that ids sort by time. */
    public static String newId(String workspace, Instant now) {
        int unique = (int) (now.toEpochMilli() % 1000) * (1 << 14)
                + ThreadLocalRandom.current().nextInt(1 << 14);
        return workspace + "-" + STAMP.format(now) + "-"
                + HexFormat.of().toHexDigits(unique).substring(2);
    }

    /** The folders of an order's sessions that have not been pruned, oldest first. */
    public static List<Path> of(Project project, String order) {
        Map<String, Path> byTime = new TreeMap<>();
        for (Path folder : Folders.list(project.runtime("sessions"))) {
            Matcher id = ID.matcher(folder.getFileName().toString());
            if (id.matches() && id.group(1).equals(order)) {
                byTime.put(id.group(2) + id.group(), folder);
            }
        }
        return List.copyOf(byTime.values());
    }

    /** When the session with this id was started. */
    public static Instant started(String session) {
        Matcher id = ID.matcher(session);
        return id.matches()
                ? STAMP.parse(id.group(2).substring(0, id.group(2).lastIndexOf('-')), Instant::from)
                : Instant.EPOCH;
    }
}
