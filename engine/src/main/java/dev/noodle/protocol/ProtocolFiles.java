package dev.noodle.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.DecodedText;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Order;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the engine's part of an order's protocol files, and leaves what agents wrote around it. */
public final class ProtocolFiles {
    public static final String PROGRESS = "progress.md";
    public static final String HANDOFF = "handoff.md";
    public static final List<String> FILES = List.of("context.md", "plan.md", PROGRESS, "verification.md", HANDOFF);

    private static final String BEGIN = "<!-- noodle:begin -->";
    private static final String END = "<!-- noodle:end -->";
    private static final Pattern BEGIN_LINE = Pattern.compile("^" + BEGIN + "[ \\t]*$", Pattern.MULTILINE);
    private static final Pattern END_LINE = Pattern.compile("^" + END + "[ \\t]*$", Pattern.MULTILINE);
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(id|title)}}");

    private final Path overrides;
    private final Map<String, String> bundled = new HashMap<>();

    public ProtocolFiles(Path projectRoot) {
        overrides = projectRoot.resolve(".agents/templates");
        FILES.forEach(name -> bundled.put(name, BundledFiles.text("templates/protocol/" + name)));
    }

    /** The order's folder, from the project's root. */
    public static String folder(String order) {
        return Project.PROTOCOLS + "/" + order;
    }

    /**
     * All five files by name, true to the order as it now is.
     *
     * @param existing a file's bytes by its name, if it has been written before
     */
    public Map<String, byte[]> render(
            Order order, Map<String, String> gates, Function<String, Optional<byte[]>> existing) {
        Map<String, String> sections = Map.of(
                "context.md",
                ContextSections.context(order),
                "plan.md",
                ContextSections.plan(order, gates),
                PROGRESS,
                ProgressSections.progress(order),
                "verification.md",
                VerificationSection.of(order, gates),
                HANDOFF,
                ProgressSections.handoff(order));
        Map<String, byte[]> files = new LinkedHashMap<>();
        sections.forEach((name, section) -> {
            String text = existing.apply(name).map(bytes -> decode(bytes, name)).orElseGet(() -> template(name, order));
            text = withSection(text, section);
            files.put(name, (name.equals(PROGRESS) ? ProgressRecord.stamp(text, order) : text).getBytes(UTF_8));
        });
        return files;
    }

    /** Whatever an agent made of a file, the record must still be written. */
    private static String decode(byte[] bytes, String name) {
        try {
            return DecodedText.decode(bytes, name).content();
        } catch (BadInput e) {
            return new String(bytes, UTF_8).replace("\0", "");
        }
    }

    private String template(String name, Order order) {
        String template = TextFiles.read(overrides.resolve(name)).orElse(requireNonNull(bundled.get(name)));
        return PLACEHOLDER
                .matcher(template)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1).equals("id")
                                ? order.id()
                                : Markdown.inline(order.assignment().title())));
    }

    private static String withSection(String text, String section) {
        // A marker that someone quotes must not pass for the real one.
        String block = BEGIN + "\n" + section.strip().replace("<!-- noodle:", "<!-- noodle :") + "\n" + END;
        Matcher begin = BEGIN_LINE.matcher(text);
        Matcher end = END_LINE.matcher(text);
        if (begin.find() && end.find(begin.end())) {
            return text.substring(0, begin.start()) + block + text.substring(end.end());
        }
        return BEGIN_LINE.matcher(text).replaceAll("").stripTrailing() + "\n\n" + block + "\n";
    }
}
