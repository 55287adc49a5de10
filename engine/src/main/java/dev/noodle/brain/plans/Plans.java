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
    private final FileCache<Map<String, Integer>> indexCache;
    private final Map<String, Plan> plans = new TreeMap<>();
    private final List<String> warnings = new ArrayList<>();

    private Plans(Path brainDir, FileCache<Plan> cache, FileCache<Map<String, Integer>> indexCache) {
        this.brainDir = brainDir;
        this.cache = cache;
        this.indexCache = indexCache;
        Map<String, BasicFileAttributes> all = files(brainDir, warnings::add);
        Map<String, Integer> ticked = indexCache.get(all, () -> ticked(brainDir, all.keySet()));
        byPlan(all).forEach((name, files) -> {
            int line = ticked.getOrDefault(name, 0);
            Map<String, BasicFileAttributes> readFrom = new TreeMap<>(files);
            if (line > 0) {
                readFrom.put(PlanIndex.PATH, all.get(PlanIndex.PATH));
            }
            try {
                plans.put(name, cache.get(readFrom, () -> read(brainDir, name, files.keySet(), line)));
            } catch (BadInput | UncheckedIOException e) {
                warnings.add(Failures.describe(e));
            }
        });
    }

    public static Plans list(Path brainDir) {
        return new Plans(brainDir, new FileCache<>(), new FileCache<>());
    }

    /** The plans as they are now. Only those whose files changed are read again. */
    public Plans relist() {
        return new Plans(brainDir, cache.next(), indexCache.next());
    }

    public static Optional<Plan> load(Path brainDir, String name) {
        Map<String, BasicFileAttributes> all = files(brainDir, ignored -> {});
        return Optional.ofNullable(byPlan(all).get(name))
                .map(files -> read(
                        brainDir,
                        name,
                        files.keySet(),
                        ticked(brainDir, all.keySet()).getOrDefault(name, 0)));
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

    private static Map<String, BasicFileAttributes> files(Path brainDir, Consumer<String> warnings) {
        return NoteFiles.under(brainDir.resolve(Plan.FOLDER), brainDir, NoteFiles.projectOf(brainDir), warnings);
    }

    private static Map<String, Integer> ticked(Path brainDir, Set<String> files) {
        try {
            return files.contains(PlanIndex.PATH)
                    ? PlanIndex.ticked(
                            TextFiles.read(brainDir.resolve(PlanIndex.PATH)).orElse(""), files)
                    : Map.of();
        } catch (BadInput | UncheckedIOException e) {
            return Map.of(); // The brain's lint names a note that can't be read.
        }
    }

    private static Map<String, Map<String, BasicFileAttributes>> byPlan(Map<String, BasicFileAttributes> all) {
        Map<String, Map<String, BasicFileAttributes>> plans = new TreeMap<>();
        all.forEach((path, file) -> {
            if (Plan.isText(path) || Plan.isMarker(path)) {
                plans.computeIfAbsent(Plan.nameOf(path).orElseThrow(), name -> new TreeMap<>())
                        .put(path, file);
            }
        });
        plans.values().removeIf(files -> files.keySet().stream().noneMatch(Plan::isText));
        return plans;
    }

    private static Plan read(Path brainDir, String name, Set<String> paths, int indexLine) {
        Map<String, byte[]> files = new HashMap<>();
        paths.forEach(path -> TextFiles.bytes(brainDir.resolve(path)).ifPresent(bytes -> files.put(path, bytes)));
        return new Plan(name, files, indexLine);
    }
}
