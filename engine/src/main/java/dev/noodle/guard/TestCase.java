package dev.noodle.guard;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One test in a source file, found by patterns. A parser for each language would be exact, and would fail on the first
 * syntax that is newer than it.
 *
 * @param body from its annotations to the next test, without comments
 */
record TestCase(String path, String name, String body) {
    /** By the file's extension. The one group is the test's name. */
    private static final Map<Pattern, Pattern> STARTS = Map.of(
            Pattern.compile("java|kt"),
            Pattern.compile(
                    "@(?:[\\w.]*Test|TestFactory|Property)\\b(?s:.{0,3000}?)\\b(?:void|fun|\\w+<Dynamic\\w+>) +(`[^`\\n]+`|\\w+)"),
            Pattern.compile("[cm]?[jt]sx?"),
            Pattern.compile(
                    "(?<![\\w.])[xf]?(?:it|test)(?:\\.\\w+(?:\\([^()]{0,2000}+\\))?){0,3}\\(\\s*+['\"`]([^\\n]{1,300}?)['\"`]\\s*+[,)]"),
            Pattern.compile("py"),
            Pattern.compile("\\bdef (test\\w*+)"),
            Pattern.compile("go"),
            Pattern.compile("(?m)^func (?:\\([^()]*+\\) )?((?:Test|Fuzz|Example)\\w*+)\\("),
            Pattern.compile("rs"),
            Pattern.compile("#\\[(?:\\w+::)?(?:rs)?test\\b(?s:.{0,1000}?)\\bfn (\\w++)"),
            Pattern.compile("sh|bash|bats"),
            Pattern.compile("(?m)^(?:function )?(@test [^{\\n]++|test\\w++(?= ?\\(\\)))"));

    private static final Pattern COMMENT =
            Pattern.compile("(?ms)^[ \\t]*+(?:/\\*.*?\\*/|(?://|#(?!!?\\[))[^\\n]*+)\\n?");
    private static final Pattern ASSERTION = Pattern.compile(
            "(?i)(?<![a-z])(?:assert|expect|should|verify|require\\.(?!resolve)|check\\w*+\\(|(?:raises|warns)\\b|fail\\()|\\bt\\.(?:Error|Fatal|Fail|is|not|true|false|deepEqual|equal|throws|ok)");
    private static final Pattern EMPTY_ASSERTION =
            Pattern.compile("(?i)^(?:assert(?:True|\\.ok|!)?|expect)[ (]true\\b");
    private static final Pattern SHELL_ASSERTION =
            Pattern.compile("assert|\\b(?:test|grep|diff|cmp|exit 1|fail)\\s|(?<!\\S)\\[\\[? ");
    private static final Pattern SKIP = Pattern.compile(
            "@(?:[\\w.]+\\.)?(?:Disabled|Ignore)|\\bassume(?:True|False|That)\\("
                    + "|\\b(?:it|test|describe|suite|context|this|t)\\.(?:skip|todo|only|fixme|failing)\\b|\\b(?:x(?:it|test|describe)|f(?:it|describe))\\(['\"`]|\\b(?:skip|todo): *+(?!false)"
                    + "|(?:@|pytestmark\\W{1,9})(?:\\w+\\.){1,2}(?:skip|xfail|expectedFailure)|\\bpytest\\.(?:skip|xfail)\\(|@skip|\\.skipTest\\(|\\bSkipTest\\b"
                    + "|\\.Skip(?:f|Now)?\\(|#\\[ignore|(?m:^[ \\t]*+skip\\b(?! *=))|\\|\\| *+(?:true|:|exit 0)(?!\\w)|(?m:^exit 0$)");
    private static final Pattern WORD = Pattern.compile("\\w++");
    private static final double ALIKE = 0.7;

    /** The tests in a file. One that the layout names as a test, and in which none is found, is one test as a whole. */
    static List<TestCase> in(TestLayout layout, String path, String source) {
        String text = withoutComments(source);
        String extension = path.substring(path.lastIndexOf('.') + 1);
        Optional<Pattern> start = STARTS.entrySet().stream()
                .filter(language -> language.getKey().matcher(extension).matches())
                .map(Map.Entry::getValue)
                .findFirst();
        List<MatchResult> found = start.stream()
                .flatMap(pattern -> pattern.matcher(text).results())
                .toList();
        List<TestCase> tests = new ArrayList<>();
        int end = text.length();
        for (int i = found.size() - 1; i >= 0; i--) {
            int floor = i == 0 ? 0 : found.get(i - 1).end();
            int from = Math.max(floor, annotated(text, floor, found.get(i).start()));
            tests.add(
                    0,
                    new TestCase(
                            path,
                            found.get(i).group(1).strip(),
                            text.substring(from, blockEnd(text, found.get(i), end))));
            end = from;
        }
        TestCase whole = new TestCase(path, "", text);
        boolean script = !text.isBlank()
                && !extension.equals("rs")
                && (layout.namedAsTest(path) || (whole.shell() && whole.assertions() > 0));
        return tests.isEmpty() && script ? List.of(whole) : tests;
    }

    /** A helper may follow a test. It starts a paragraph, and is indented no further than the test. */
    private static int blockEnd(String text, MatchResult start, int next) {
        String lead = text.substring(text.lastIndexOf('\n', start.start()) + 1, start.start());
        Matcher following = Pattern.compile(
                        "\n\n[ \t]{0," + (lead.length() - lead.stripLeading().length()) + "}[\\w@]")
                .matcher(text)
                .region(start.end(), next);
        return following.find() ? following.start() : next;
    }

    /** Where the annotations begin that stand over this place, with no blank line between. */
    private static int annotated(String text, int floor, int start) {
        int paragraph = Math.max(floor, text.lastIndexOf("\n\n", start));
        return Pattern.compile("(?m)^[ \\t]*+(?:@|#\\[)")
                .matcher(text)
                .region(paragraph, start)
                .useAnchoringBounds(false)
                .results()
                .findFirst()
                .map(MatchResult::start)
                .orElse(start);
    }

    static String withoutComments(String source) {
        return COMMENT.matcher(source.replace("\r", "")).replaceAll("");
    }

    static long skips(String text) {
        return SKIP.matcher(text).results().count();
    }

    private boolean shell() {
        return path.matches("(?s).*\\.(?:sh|bash|bats)");
    }

    long assertions() {
        return assertingLines().size();
    }

    private List<String> assertingLines() {
        // A test's own name often says "should".
        return (name.isEmpty() ? body : body.replace(name, ""))
                .lines()
                .map(String::strip)
                .filter((shell() ? SHELL_ASSERTION : ASSERTION).asPredicate())
                .filter(EMPTY_ASSERTION.asPredicate().negate())
                .toList();
    }

    /** Whether it has lost assertions and gained none. Where it has gained one, they were put in other words. */
    boolean assertsLessThan(TestCase earlier) {
        return assertions() < earlier.assertions() && earlier.assertingLines().containsAll(assertingLines());
    }

    Set<String> words() {
        return WORD.matcher(name.isEmpty() ? body : body.replace(name, ""))
                .results()
                .map(MatchResult::group)
                .collect(toSet());
    }

    /** Whether a test with these {@link #words} is this one under another name. */
    static boolean alike(Set<String> old, Set<String> fresh) {
        return old.stream().filter(fresh::contains).count() >= ALIKE * old.size();
    }

    /** The first few names, for a sentence. */
    static String named(List<TestCase> tests) {
        String names = tests.stream()
                .map(TestCase::name)
                .filter(name -> !name.isEmpty())
                .limit(3)
                .collect(joining(", "));
        return names.isEmpty()
                ? "."
                : ": " + names + (tests.size() > 3 ? " and " + (tests.size() - 3) + " more." : ".");
    }
}
