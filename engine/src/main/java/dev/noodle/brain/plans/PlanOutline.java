package dev.noodle.brain.plans;

import static java.util.Objects.requireNonNull;

import dev.noodle.brain.notes.LinkResolver;
import dev.noodle.brain.notes.LintFinding;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Divides a plan's files into its phases and the text around them. */
record PlanOutline(List<PhaseText> phases, String overview) {
    private static final Pattern TICK = Pattern.compile("\\[[xX]]\\h++");

    private record Step(StepLabel label, Markdown.Heading heading) {
        boolean is(StepLabel.Kind kind) {
            return label.kind() == kind;
        }

        int level() {
            return heading.level();
        }
    }

    static boolean holds(Markdown.Heading outer, Markdown.Heading inner) {
        return inner.start() > outer.start() && inner.start() < outer.sectionEnd();
    }

    /** Takes the files by path, without their feedback. */
    static PlanOutline read(String main, Map<String, Markdown> files, String title, Consumer<LintFinding> problems) {
        Markdown overview = requireNonNull(files.get(main));
        String folder = NotePaths.folder(main);
        List<Map.Entry<StepLabel, String>> phaseFiles = files.keySet().stream()
                .filter(path -> !path.equals(main) && NotePaths.folder(path).equals(folder))
                .flatMap(path -> StepLabel.ofFile(path).map(label -> Map.entry(label, path)).stream())
                .sorted(Comparator.comparing(entry -> entry.getKey().sortKey()))
                .toList();
        LinkResolver resolver = new LinkResolver(files.keySet());
        for (Markdown.Link link : overview.links()) {
            if (!folder.equals(Plan.FOLDER)
                    && linkedPhase(link, folder).isPresent()
                    && resolver.resolve(link, main).isEmpty()) {
                problems.accept(LintFinding.error(
                        main,
                        link.line(),
                        "the phase file " + link.target() + " is missing. Write it, or remove the link."));
            }
        }
        Set<String> ticked = ticked(overview, folder);
        if (phaseFiles.isEmpty()) {
            checkHidden(main, overview, problems);
            return ofHeadings(main, overview, title, ticked);
        }
        List<PhaseText> phases = phaseFiles.stream()
                .map(entry ->
                        ofFile(entry.getKey(), entry.getValue(), requireNonNull(files.get(entry.getValue())), ticked))
                .toList();
        return new PlanOutline(phases, Frontmatter.read(overview.text()).body().strip());
    }

    /** A fence or a phase's comment that lacks its end swallows the next phase, with its checkpoints and its checks. */
    private static void checkHidden(String path, Markdown file, Consumer<LintFinding> problems) {
        Map<Integer, Integer> lastLines = new TreeMap<>();
        file.comments().stream()
                .filter(comment -> !PhaseFields.read(comment.text()).isEmpty())
                .forEach(comment -> lastLines.put(comment.line(), file.lineOf(comment.end() - 1)));
        file.unclosed()
                .ifPresent(open -> lastLines.put(open.line(), file.lines().count()));
        lastLines.forEach((first, last) -> IntStream.rangeClosed(first + 1, last)
                .filter(line -> file.lines().text(line).startsWith("##")
                        && StepLabel.read(file.lines().text(line)).isPresent())
                .findFirst()
                .ifPresent(line -> problems.accept(LintFinding.error(
                        path,
                        first,
                        "this block is not closed, and hides the heading on line " + line + ". Close it."))));
    }

    private static PhaseText ofFile(StepLabel label, String path, Markdown file, Set<String> ticked) {
        Frontmatter keys = Frontmatter.read(file.text());
        String title = file.headings().stream()
                .findFirst()
                .filter(heading ->
                        heading.level() == 1 || StepLabel.read(heading.text()).isPresent())
                .map(heading -> StepLabel.read(heading.text())
                        .map(StepLabel::title)
                        .orElseGet(() -> StepLabel.tidy(heading.text())))
                .filter(written -> !written.isEmpty())
                .orElse(label.title());
        boolean done = ticked.contains(label.identity())
                || PlanSettings.read(file.text(), path, ignored -> {}).says(PlanStatus.DONE);
        return new PhaseText(
                label.number(),
                title,
                "",
                done,
                path,
                file,
                keys.bodyOffset(),
                file.text().length());
    }

    private static PlanOutline ofHeadings(String path, Markdown file, String title, Set<String> ticked) {
        String text = file.text();
        int at = Frontmatter.read(text).bodyOffset();
        List<Step> steps = steps(file);
        if (steps.isEmpty()) {
            return new PlanOutline(List.of(new PhaseText("1", title, "", false, path, file, at, text.length())), "");
        }
        boolean mixed = steps.stream().anyMatch(step -> !step.is(StepLabel.Kind.PR));
        Optional<Step> part =
                steps.stream().filter(step -> step.is(StepLabel.Kind.PR)).findFirst();
        Predicate<Step> finished =
                step -> step.label().struck() || ticked.contains(step.label().identity());
        List<PhaseText> phases = new ArrayList<>();
        StringBuilder overview = new StringBuilder();
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            Markdown.Heading heading = step.heading();
            if (step.is(StepLabel.Kind.PR)) {
                part = Optional.of(step);
                if (i + 1 < steps.size()
                        && holds(heading, steps.get(i + 1).heading())
                        && !steps.get(i + 1).is(StepLabel.Kind.PR)) {
                    continue;
                }
            }
            int end = Math.min(
                    heading.sectionEnd(),
                    i + 1 < steps.size() ? steps.get(i + 1).heading().start() : text.length());
            // Among phases that have numbers of their own, a bare "2" would be taken for theirs.
            String number = (mixed && step.is(StepLabel.Kind.PR) ? "PR" : "")
                    + step.label().number();
            boolean done = finished.test(step)
                    || part.filter(pr -> holds(pr.heading(), heading))
                            .filter(finished)
                            .isPresent();
            phases.add(new PhaseText(
                    number,
                    step.label().title(),
                    part.map(pr -> pr.label().number()).orElse(""),
                    done,
                    path,
                    file,
                    heading.start(),
                    end));
            overview.append(text, at, heading.start());
            at = end;
        }
        return new PlanOutline(
                phases, overview.append(text, at, text.length()).toString().strip());
    }

    /** The headings that start a phase or a part, without those that only speak of one. */
    private static List<Step> steps(Markdown file) {
        List<Markdown.Heading> headings = file.headings();
        List<Step> steps = headings.stream()
                .flatMap(heading ->
                        StepLabel.read(withoutTick(heading.text())).map(label -> new Step(label, heading)).stream())
                .collect(Collectors.toCollection(ArrayList::new));
        if (steps.size() > 1
                && steps.get(0).heading().level() == 1
                && steps.get(0).heading().sectionEnd() == file.text().length()
                && steps.get(0).heading().equals(headings.get(0))) {
            steps.remove(0); // The plan's title.
        }
        BitSet asides = asides(file);
        Predicate<Step> inAside = step -> asides.get(step.heading().start());
        List<Step> plain = steps.stream().filter(inAside.negate()).toList();
        int deepest = plain.stream().mapToInt(Step::level).max().orElse(Integer.MAX_VALUE);
        Map<String, Integer> topLevel =
                plain.stream().collect(Collectors.toMap(step -> step.label().identity(), Step::level, Math::min));
        steps.removeIf(step -> inAside.test(step)
                ? topLevel.containsKey(step.label().identity()) || step.level() > deepest
                : step.level() > requireNonNull(topLevel.get(step.label().identity())));
        if (steps.stream().anyMatch(step -> step.is(StepLabel.Kind.PHASE))) {
            steps.removeIf(step -> step.is(StepLabel.Kind.TASK));
        }
        BitSet inPhase = new BitSet();
        steps.stream()
                .filter(step -> !step.is(StepLabel.Kind.PR))
                .forEach(
                        step -> inPhase.set(step.heading().end(), step.heading().sectionEnd()));
        steps.removeIf(step -> inPhase.get(step.heading().start()));
        return steps;
    }

    /** The text that speaks about the plan: its questions, and the account of its last revision. */
    private static BitSet asides(Markdown file) {
        BitSet asides = new BitSet();
        file.headings().stream()
                .filter(heading -> PlanSections.isChanges(heading) || PlanSections.isQuestions(heading))
                .forEach(heading -> asides.set(heading.end(), heading.sectionEnd()));
        return asides;
    }

    /** A ticked heading means the same as one that is struck out. */
    private static String withoutTick(String heading) {
        Matcher tick = TICK.matcher(heading);
        return tick.lookingAt() ? "~~" + heading.substring(tick.end()) : heading;
    }

    /** The phases whose list items are ticked or struck out. A ticked check that merely mentions one is not among them. */
    private static Set<String> ticked(Markdown overview, String folder) {
        Set<String> ticked = new HashSet<>();
        BitSet passedOver = asides(overview);
        if (folder.equals(Plan.FOLDER)) {
            steps(overview).stream()
                    .filter(step -> !step.is(StepLabel.Kind.PR))
                    .forEach(step -> passedOver.set(
                            step.heading().start(), step.heading().sectionEnd()));
        }
        for (Markdown.Item item : overview.items()) {
            String text = withoutTick(item.text());
            if (!text.startsWith("~~") || item.quoted() || passedOver.get(item.start())) {
                continue;
            }
            Optional<StepLabel> linked = overview.links().stream()
                    .filter(link -> link.line() == item.line()
                            && text.replaceFirst("^[~*_ ]++", "").startsWith("["))
                    .findFirst()
                    .flatMap(link -> linkedPhase(link, folder));
            linked.or(() -> StepLabel.read(text)
                            .filter(label -> label.separated() && !text.matches("\\P{L}*\\[\\[[^#].*+")))
                    .ifPresent(label -> ticked.add(label.identity()));
        }
        return ticked;
    }

    /** The phase of this plan's folder that a link names, whether or not its file is there. */
    private static Optional<StepLabel> linkedPhase(Markdown.Link link, String folder) {
        return LinkResolver.path(link)
                .filter(path -> !path.matches("(?is).*\\.(?!md$)[a-z]{2,4}"))
                .filter(path -> {
                    String named = LinkResolver.fold(NotePaths.join("", NotePaths.folder(path)));
                    return named.isEmpty() || ("/" + LinkResolver.fold(folder)).endsWith("/" + named);
                })
                .flatMap(StepLabel::ofFile);
    }
}
