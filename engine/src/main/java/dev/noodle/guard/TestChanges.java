package dev.noodle.guard;

import dev.noodle.files.Plurals;
import dev.noodle.orders.Finding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a change does to the tests. It follows each test across files and names, so that a move or a renaming is no loss. */
final class TestChanges {
    private final Map<ChangedFile, List<TestCase>> before = new LinkedHashMap<>();
    private final List<TestCase> after = new ArrayList<>();

    /** Each old test's later self. */
    private final Map<TestCase, TestCase> successors = new LinkedHashMap<>();

    /** Those of {@link #after} that their file did not have. */
    private final List<TestCase> fresh = new ArrayList<>();

    TestChanges(TestLayout layout, List<ChangedFile> changes) {
        for (ChangedFile file : changes) {
            if (layout.mayHoldTests(file.path())) {
                List<TestCase> old = TestCase.in(layout, file.path(), file.before());
                List<TestCase> left = new ArrayList<>(TestCase.in(layout, file.path(), file.after()));
                before.put(file, old);
                after.addAll(left);
                // Names repeat within a file, so the tests that are the same as they were are paired first.
                old.stream().filter(left::remove).forEach(test -> successors.put(test, test));
                lost(old)
                        .forEach(test -> first(left, later -> later.name().equals(test.name()))
                                .filter(left::remove)
                                .ifPresent(later -> successors.put(test, later)));
                fresh.addAll(left);
            }
        }
        before.values().forEach(old -> lost(old).forEach(this::follow));
    }

    private void follow(TestCase test) {
        Set<String> words = test.words();
        first(fresh, later -> later.body().equals(test.body()))
                .or(() -> first(
                        fresh, later -> !later.name().isEmpty() && later.name().equals(test.name())))
                .or(() -> first(fresh, later -> TestCase.alike(words, later.words())))
                .ifPresent(later -> successors.put(test, later));
    }

    private static Optional<TestCase> first(List<TestCase> tests, Predicate<TestCase> wanted) {
        return tests.stream().filter(wanted).findFirst();
    }

    private List<TestCase> lost(List<TestCase> old) {
        return old.stream().filter(test -> !successors.containsKey(test)).toList();
    }

    /** Whether some test outside the product's own files is new, or asserts more than it did. */
    boolean testsMore(TestLayout layout) {
        return Stream.concat(
                        fresh.stream().filter(test -> !successors.containsValue(test)),
                        successors.entrySet().stream()
                                .filter(pair -> pair.getValue().assertions()
                                        > pair.getKey().assertions())
                                .map(Map.Entry::getValue))
                .anyMatch(test -> layout.belongs(test.path()));
    }

    List<Finding> findings() {
        // Assertions that have only gone to another test or to a helper are not lost.
        boolean fewer = assertions(after.stream())
                < assertions(before.values().stream().flatMap(List::stream).filter(successors::containsKey));
        List<Finding> findings = new ArrayList<>();
        before.forEach((file, old) -> {
            List<String> sentences = new ArrayList<>();
            say(sentences, lost(old), "deleted");
            say(
                    sentences,
                    changed(old, (was, is) -> TestCase.skips(is.body()) > TestCase.skips(was.body())),
                    "skipped");
            say(
                    sentences,
                    changed(old, (was, is) -> is.assertsLessThan(was) && (fewer || is.assertions() == 0)),
                    "stripped of assertions");
            if (sentences.isEmpty()
                    && !old.isEmpty()
                    && skipsOutside(
                                    file.after(),
                                    after.stream().filter(test -> test.path().equals(file.path())))
                            > skipsOutside(file.before(), old.stream())) {
                sentences.add("It now skips tests.");
            }
            if (!sentences.isEmpty()) {
                findings.add(new Finding(Finding.Kind.TESTS_WEAKENED, file.path(), String.join(" ", sentences)));
            }
        });
        return findings;
    }

    private List<TestCase> changed(List<TestCase> old, BiPredicate<TestCase, TestCase> how) {
        return old.stream()
                .filter(test -> Optional.ofNullable(successors.get(test))
                        .filter(later -> !later.equals(test) && how.test(test, later))
                        .isPresent())
                .toList();
    }

    /** Those that are in no test, such as one on a whole class. */
    private static long skipsOutside(String source, Stream<TestCase> tests) {
        return TestCase.skips(TestCase.withoutComments(source))
                - tests.mapToLong(test -> TestCase.skips(test.body())).sum();
    }

    private static long assertions(Stream<TestCase> tests) {
        return tests.mapToLong(TestCase::assertions).sum();
    }

    private static void say(List<String> sentences, List<TestCase> tests, String what) {
        if (!tests.isEmpty()) {
            sentences.add(Plurals.of(tests.size(), "test")
                    + (tests.size() == 1 ? " was " : " were ")
                    + what
                    + TestCase.named(tests));
        }
    }
}
