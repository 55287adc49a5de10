package dev.noodle.workspace;

import static java.util.stream.Collectors.toMap;

import dev.noodle.files.FailureText;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.Finding;
import dev.noodle.orders.History;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import java.util.List;
import java.util.Optional;

/** What the gates make of an order's tests on the old code. Tests that pass there prove nothing about the change. */
record TestProof(List<Finding> findings, List<String> remarks) {
    static final TestProof NONE = new TestProof(List.of(), List.of());

    /** For work that has passed the gates as {@code passed}. */
    static TestProof run(ProjectRepo repo, GateRunner trials, BranchDiff diff, Gates.Tested passed) {
        List<Tree.Change> tests = diff.guard().newTests();
        Repository repository = repo.repository();
        String base = diff.fork().base();
        Tree tree = repository
                .tree(base)
                .withEntries(
                        tests.stream().collect(toMap(Tree.Change::path, test -> Optional.ofNullable(test.after()))));
        String code = repo.layout().code(tree);
        // Work that only adds tests is meant to pass on the old code.
        if (tests.isEmpty() || code.equals(passed.code())) {
            return NONE;
        }
        String commit = repository.commitTree(tree, List.of(base), OrderBranchHistory.ENGINE + "try the new tests\n");
        List<String> paths = tests.stream()
                .filter(test -> test.after() != null)
                .map(Tree.Change::path)
                .toList();
        Gates.Tested tried = new Gates.Tested(passed.purpose(), commit, code, false);
        return trials.run(repo.config().gates(), tried)
                .failure()
                .map(failure -> new TestProof(
                        List.of(),
                        List.of(
                                trials.failureOnBase(repo.config().gates(), tried, failure)
                                                .isPresent()
                                        ? "The new tests could not be judged: the gate " + failure.name()
                                                + " fails on the old code without them too."
                                        : remark(failure))))
                .orElseGet(() -> new TestProof(
                        List.of(new Finding(
                                Finding.Kind.TESTS_PROVE_NOTHING,
                                repo.layout().fromProject(paths.get(0)),
                                "The gates pass on the old code with only the order's tests, so those don't show that the change works."
                                        + (paths.size() > 1
                                                ? " They are in "
                                                        + repo.layout().listed(paths) + "."
                                                : ""))),
                        List.of()));
    }

    private static String remark(History.GateRun failure) {
        return failure.name().equals(Gates.SETUP)
                ? "The new tests could not be tried on the old code, because worktree.setup failed there."
                : FailureText.explained(
                        "The new tests bite: on the old code with only the order's tests, the gate " + failure.name()
                                + " fails",
                        failure.output());
    }
}
