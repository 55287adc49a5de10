package dev.noodle.brain.plans;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.files.Hashes;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A person's word that a plan with this hash may run, as its marker file holds it. */
public record PlanApproval(String hash, Instant at) {
    /**
     * Writes the plan's marker.
     *
     * @param expectedHash the hash of what the person was shown, if they were shown something
     */
    public static PlanApproval approve(Path brainDir, String name, @Nullable String expectedHash, Instant now) {
        Plan plan = Plans.load(brainDir, name)
                .orElseThrow(
                        () -> new BadInput("There is no plan named " + name + ". `noodle plan list` shows the plans."));
        Optional<String> refusal = plan.firstOf(PlanStatus.FEEDBACK, PlanStatus.QUESTIONS, PlanStatus.INVALID);
        if (refusal.isPresent()) {
            throw new BadInput(refusal.get());
        }
        if (expectedHash != null && !expectedHash.equalsIgnoreCase(plan.hash())) {
            throw new BadInput(
                    "The plan " + name + " changed since it was shown to you. Read it again, then approve it.");
        }
        PlanApproval approval = new PlanApproval(plan.hash(), now.truncatedTo(ChronoUnit.SECONDS));
        AtomicFiles.write(brainDir.resolve(Plan.markerPath(name)), approval.marker());
        return approval;
    }

    /** The marker file's text. */
    public String marker() {
        return "sha256=" + hash + "\napproved_at=" + at + "\n";
    }

    /** Empty for a marker that is malformed. */
    static Optional<PlanApproval> read(byte[] marker) {
        try {
            List<String> lines = DecodedText.decode(marker, "the marker")
                    .content()
                    .lines()
                    .map(String::strip)
                    .toList();
            return value(lines, "sha256=")
                    .filter(hash -> hash.matches("\\p{XDigit}{64}"))
                    .flatMap(hash -> value(lines, "approved_at=")
                            .map(at -> new PlanApproval(hash.toLowerCase(Locale.ROOT), Instant.parse(at))));
        } catch (BadInput | DateTimeParseException e) {
            return Optional.empty();
        }
    }

    private static Optional<String> value(List<String> lines, String key) {
        List<String> found = lines.stream().filter(line -> line.startsWith(key)).toList();
        return found.size() == 1 ? Optional.of(found.get(0).substring(key.length())) : Optional.empty();
    }

    /** The hash of what {@code sha256sum} prints for the folder's files, sorted by path. */
    static String folderHash(String folder, Map<String, byte[]> files) {
        return Hashes.sha256(files.entrySet().stream()
                .sorted(Comparator.comparing(file -> file.getKey().getBytes(UTF_8), Arrays::compareUnsigned))
                .map(file ->
                        Hashes.sha256(file.getValue()) + "  " + file.getKey().substring(folder.length()) + "\n")
                .collect(joining()));
    }
}
