package dev.noodle.web;

import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What an order's sessions left in {@code NOODLE_EVIDENCE_DIR}. An agent wrote it, so only plain files count, no link
 * in the folder is followed, and all but a bitmap is served as text.
 */
record EvidenceFiles(Project project, String order) {
    private static final int MAX_FILES = 200;
    private static final int MAX_DEPTH = 4;

    record Item(String name, String link, boolean picture) {}

    /** Pictures first. */
    List<Item> list() {
        return names().stream()
                .map(name -> new Item(
                        name,
                        PageLinks.order(order) + "/evidence?file=" + PageLinks.encode(name),
                        SafeHtml.pictureType(name).isPresent()))
                .sorted(Comparator.comparing((Item item) -> !item.picture()).thenComparing(Item::name))
                .toList();
    }

    Response serve(String name) {
        if (!names().contains(name)) {
            throw new PageNotFound("The order has no evidence named " + name + ".");
        }
        return Response.of(200, SafeHtml.pictureType(name).orElse(Response.TEXT), out -> {
                    try (InputStream in = Files.newInputStream(folder().resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                        in.transferTo(out);
                    }
                })
                .with(Response.POLICY, "default-src 'none'; sandbox; frame-ancestors 'none'");
    }

    /** Noodle's own link leads to a folder of the same name, where the worktrees are outside the checkout. */
    private Path folder() {
        Path entry = project.evidenceDir(order);
        Path real = Folders.real(Folders.followed(entry));
        return real.endsWith(Path.of("evidence", order)) ? real : entry;
    }

    private List<String> names() {
        Path folder = folder();
        try (Stream<Path> files = Files.find(folder, MAX_DEPTH, (file, attributes) -> attributes.isRegularFile())) {
            return files.limit(MAX_FILES)
                    .map(file -> folder.relativize(file).toString())
                    .toList();
        } catch (IOException | UncheckedIOException none) {
            return List.of();
        }
    }
}
