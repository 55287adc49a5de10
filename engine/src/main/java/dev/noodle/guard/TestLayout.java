package dev.noodle.guard;

import dev.noodle.brain.plans.FileScope;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Where a project keeps its tests: the usual places of each language, and those under {@code review.test_files}. */
public final class TestLayout {
    private static final Pattern FOLDER = Pattern.compile(
            "(?:^|/)(?:tests?|specs?|__tests__|__mocks__|__snapshots__|testdata|e2e|src/(?:it|\\w+Test))/|(?:^|/)conftest\\.py$");
    private static final Pattern NAME =
            Pattern.compile("(?:^|/)test[_-][^/]*\\.(?:py|sh|bash)$|_test\\.(?:py|go|sh|bash)$"
                    + "|\\.(?:test|spec|cy)\\.(?:[cm]?[jt]sx?|sh)$|\\.bats$|(?:^|/)tests\\.(?:py|rs)$|(?:^|/)test\\.[cm]?[jt]s$"
                    + "|(?:Tests?|IT|TestCase)\\.(?:java|kt)$");
    /** Their runners go by the folder, whatever a file is called. */
    private static final Pattern BY_FOLDER = Pattern.compile("\\.(?:[cm]?[jt]sx?|java|kt|rs|sh|bash)$");

    private static final Pattern FIXTURE = Pattern.compile("(?:^|/)(?:_*fixtures?_*|testdata|resources|__mocks__)/");

    private final Predicate<String> own;

    public TestLayout(List<String> named) {
        own = named.isEmpty() ? path -> false : FileScope.covering(named);
    }

    /** Whether the file is a test, or is there for tests. */
    public boolean belongs(String path) {
        return FOLDER.matcher(path).find() || namedAsTest(path);
    }

    /** Whether a test runner would look for tests in it. */
    boolean runs(String path) {
        return namedAsTest(path)
                || (FOLDER.matcher(path).find()
                        && BY_FOLDER.matcher(path).find()
                        && !FIXTURE.matcher(path).find());
    }

    boolean namedAsTest(String path) {
        return own.test(path) || (NAME.matcher(path).find() && !path.contains("src/main/"));
    }

    /** Rust keeps unit tests beside the code. */
    boolean mayHoldTests(String path) {
        return runs(path) || path.endsWith(".rs");
    }
}
