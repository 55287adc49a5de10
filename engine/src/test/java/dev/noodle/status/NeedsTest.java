package dev.noodle.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Spend;
import dev.noodle.orders.TransitionFacts;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NeedsTest {
    @TempDir
    Path root;

    private final SampleStatus status = new SampleStatus();

    private Config config(String toml) {
        return Config.parse(toml, new Project(root, Map.of()));
    }

    private List<String> needs(String toml) {
        return Needs.of(status.build(), new Project(root, Map.of()), config(toml)).stream()
                .map(need -> (need.kind().word() + " " + need.id()).strip())
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void everyHoldNeedsAPerson(Hold.Kind kind) {
        String word = kind.name().toLowerCase(Locale.ROOT);
        status.order(1, "waiting", word, "Why", 1);
        assertThat(needs("")).containsExactly(word + " todo-1");
    }

    @Test
    void whatGoesOnByItselfNeedsNobody() {
        status.providers.add(new Status.ProviderPause("claude", "At its limit", Instant.MAX));
        status.order(1, "waiting", "stalled", "Git refused", 1, true)
                .order(2, "waiting", null, "It tries again", 1, true)
                .order(3, "waiting", null, "At its limit", 0)
                .order(4, "queued", null, "It is next.", 0)
                .order(5, "running", null, "execute", 0);
        assertThat(needs("")).isEmpty();
    }

    @Test
    void oneFaultOfTheProjectCountsOnce() {
        status.order(1, "waiting", null, "There is no skill x.", 0)
                .order(2, "waiting", null, "There is no skill x.", 0);
        assertThat(needs("")).containsExactly("setup todo-1");
    }

    @Test
    void aCapCountsOnceItHoldsSomethingUp() {
        String caps = "[limits]\nday_usd = 5\norder_usd = 3";
        status.today = new Spend(6, 0, false);
        assertThat(needs(caps)).isEmpty();

        String reason = TransitionFacts.dayCapped(config(caps), status.today).orElseThrow();
        status.order(1, "waiting", null, reason, 0).order(2, "waiting", null, reason, 3);
        assertThat(needs(caps)).containsExactly("cap", "cap todo-2");
    }

    @Test
    void aPauseCountsUnlessAPersonAskedForIt() {
        status.loopState = "paused";
        status.summary = "The loop is paused. To go on, type: noodle resume";
        assertThat(needs("")).isEmpty();
        status.summary = 5 + WaitReason.PAUSED_BY_FAILURES;
        assertThat(needs("")).containsExactly("paused");
    }

    @Test
    void heldTodosCountForTheirTagsAndTheirPlans() {
        AtomicFiles.write(root.resolve("brain/todos.md"), """
                1. [ ] One #blocked
                2. [ ] Two #failed #hold
                3. [ ] Three [[plans/search]]
                4. [ ] Four [[plans/search]]
                """);
        AtomicFiles.write(root.resolve("brain/plans/search.md"), "# Search\n\n## Phase 1: Build\n\nBuild it.\n");
        List.of("1", "2", "3", "4").forEach(id -> status.held.add(new Status.HeldTodo(id, "", "")));
        assertThat(needs("")).containsExactly("blocked 1", "approval search");
    }
}
