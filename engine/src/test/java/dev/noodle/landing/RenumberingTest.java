package dev.noodle.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.orders.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real formatters close the gaps in a backlog, in the checkout and on an agent's branch. */
class RenumberingTest extends LandingFixture {
    private static final String TODOS = "brain/todos.md";
    private static final String GAPPED = """
            ---
            priority: [3]
            ---

            # Todos

            1. [ ] Write the guide
            3. [ ] Copy the data
            4. [x] Fix a typo
            5. [ ] Drop the old table, depends on #3
            """;
    private static final String COMMIT = "git add -A; git commit -qm edit";

    private static String format(String tool) {
        return "'" + Tools.npm(".bin/" + tool) + "' " + (tool.equals("prettier") ? "--write " : "--fix ") + TODOS;
    }

    private void commit(String todos) {
        p.write(TODOS, todos);
        p.sh(COMMIT);
    }

    private static void assertMeansTheSame(Backlog backlog) {
        assertThat(backlog.text()).contains("2. [ ] Copy the data");
        assertThat(backlog.heldBy(backlog.require("4"))).contains("waits for #2");
        assertThat(backlog.inWorkOrder().get(0).title()).isEqualTo("Copy the data");
    }

    @ParameterizedTest
    @ValueSource(strings = {"prettier", "markdownlint"})
    void aSaveIsMendedOnceAndThatIsCommitted(String tool) {
        commit(GAPPED);
        start();
        checkout.backlog();
        p.sh(format(tool));
        assertMeansTheSame(checkout.backlog());
        assertMeansTheSame(checkout.committedBacklog());
        start();
        assertMeansTheSame(checkout.backlog());
        assertThat(p.git("status", "--porcelain")).isEmpty();
        assertThat(notices).singleElement().asString().contains("brain/todos.md:10: todo 4 now depends on #2, not #3.");
    }

    @Test
    void whatWasRenumberedWhileNobodyLookedIsFoundInTheHistory() {
        commit(GAPPED);
        p.sh(format("prettier"));
        String formatted = p.read(TODOS);
        start();
        assertMeansTheSame(checkout.withDroppedTicks(Backlog.parse(formatted, TODOS)));
        assertThat(p.read(TODOS)).as("a dry run writes nothing").isEqualTo(formatted);
        p.sh(COMMIT);
        commit(formatted + "5. [ ] Tell everyone, depends on #3\n");
        start();
        Backlog backlog = checkout.backlog();
        assertMeansTheSame(backlog);
        assertThat(backlog.heldBy(backlog.require("5")))
                .as("written after the renumbering")
                .isEmpty();
    }

    @Test
    void aDoubtThatAPersonHasClearedStaysClearedAfterARestart() {
        commit(GAPPED.replace(", depends on #3", ""));
        String saved = GAPPED.replace("3. ", "2. ").replace("4. ", "3. ").replace("5. ", "4. ");
        p.write(TODOS, saved);
        start();
        assertThat(checkout.backlog().warnings())
                .singleElement()
                .asString()
                .startsWith("brain/todos.md:10: todo 4 may");
        p.write(TODOS, p.read(TODOS).replace(" <!-- renumbered:3 -->", ""));
        start();
        assertThat(checkout.backlog().warnings()).isEmpty();
    }

    @Test
    void aFileThatIsCaughtHalfWrittenLosesNoMeaning() {
        commit(GAPPED);
        start();
        checkout.backlog();
        String saved = GAPPED.replace("3. ", "2. ").replace("4. ", "3. ").replace("5. ", "4. ");
        for (String part : new String[] {"", "---\n", saved.substring(0, saved.indexOf("4. "))}) {
            checkout.withDroppedTicks(Backlog.parse(part, TODOS));
        }
        p.write(TODOS, saved);
        assertMeansTheSame(checkout.backlog());
    }

    @Test
    void anAgentsFormatterLandsWithTheReferencesTrue() {
        commit(GAPPED);
        start();
        Order order = finished(1, format("prettier") + "; " + COMMIT);
        land(order);
        assertMeansTheSame(checkout.committedBacklog());
        assertMeansTheSame(checkout.backlog());
        assertThat(notices).isEmpty();
    }
}
