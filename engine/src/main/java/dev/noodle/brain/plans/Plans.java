package dev.noodle.brain.plans;

import dev.noodle.brain.notes.NoteFiles;
import dev.noodle.brain.notes.Notes;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.FileCache;
import dev.noodle.files.TextFiles;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The plans in a brain folder at one moment, by name. */
public final class Plans {

    private final Path brainDir;
    private final FileCache<Plan> cache;
    private final Map<String, Plan> plans = new TreeMap<>();
    private final List<String> warnings = new ArrayList<>();

    private Plans(Path brainDir, FileCache<Plan> cache) {
        this.brainDir = brainDir;
        this.cache = cache;
        scan(brainDir, warnings::add).forEach((name, files) -> {
            try {
                plans.put(name, cache.get(files, () -> read(brainDir, name, files.keySet())));
            } catch (BadInput | UncheckedIOException e) {
                warnings.add(Failures.describe(e));
            }
        });
    }

    public static Plans list(Path brainDir) {
        return new Plans(brainDir, new FileCache<>());
    }

    /** The plans as they are now. Only those whose files changed are read again. */
    public Plans relist() {
        return new Plans(brainDir, cache.next());
    }

    public static Optional<Plan> load(Path brainDir, String name) {
        return Optional.ofNullable(scan(brainDir, ignored -> {}).get(name))
                .map(files -> read(brainDir, name, files.keySet()));
    }

    public List<Plan> all() {
        return List.copyOf(plans.values());
    }

    public Optional<Plan> get(String name) {
        return Optional.ofNullable(plans.get(name));
    }

    /** The plan that a person names: by its id, its link, or a path to one of its files. */
    public Plan require(String typed) {
        String folder = Plan.FOLDER + "/";
        int inPlans = ("/" + typed).lastIndexOf("/" + folder);
        String path = inPlans < 0 ? folder + typed : typed.substring(inPlans);
        return get(typed)
                .or(() -> get(path.substring(folder.length())))
                .or(() -> Plan.nameOf(path).flatMap(this::get))
                .orElseThrow(() -> new BadInput("There is no plan named " + typed + ". See: noodle plan list"));
    }

    /** The whole brain, as it is now. */
    Notes notes() {
        return Notes.read(brainDir);
    }

    /** Why a plan could not be read at all. An invalid one is listed, with its problems. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private static Map<String, Map<String, BasicFileAttributes>> scan(Path brainDir, Consumer<String> warnings) {
        Map<String, Map<String, BasicFileAttributes>> plans = new TreeMap<>();
        NoteFiles.under(brainDir.resolve(Plan.FOLDER), brainDir, NoteFiles.projectOf(brainDir), warnings)
                .forEach((path, file) -> {
                    if (Plan.isText(path) || Plan.isMarker(path)) {
                        plans.computeIfAbsent(Plan.nameOf(path).orElseThrow(), name -> new TreeMap<>())
                                .put(path, file);
                    }
                });
        plans.values().removeIf(files -> files.keySet().stream().noneMatch(Plan::isText));
        return plans;
    }

    private static Plan read(Path brainDir, String name, Set<String> paths) {
        Map<String, byte[]> files = new HashMap<>();
        paths.forEach(path -> TextFiles.bytes(brainDir.resolve(path)).ifPresent(bytes -> files.put(path, bytes)));
        return Plan.parse(name, files);
    }
}
