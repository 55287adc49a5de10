package dev.noodle.brain.plans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanLinksTest {
    private final Plans plans = Plans.list(Samples.brain(
            "plans/my plan.md", "Do it.",
            "plans/search/overview.md", "Do it.",
            "plans/search/phase-1-index.md", "Do it.",
            "plans/cache.md", "Do it.",
            "cache.md", "A note."));

    private Backlog follow(String text) {
        return PlanLinks.follow(Backlog.parse(text, "docs/notes/todos.md"), plans, "docs/notes");
    }

    private Todo todo(String words) {
        return follow("1. [ ] " + words + "\n").todos().get(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Do [[plans/search]]",
                "Do [[plans/Search]]",
                "Do [[Plans/search/overview|it]]",
                "Do [[notes/plans/search]]",
                "Do [[docs/notes/plans/search/overview#Goal]]",
                "Do [[app/docs/notes/plans/search]]",
                "Do [[plans/search/phase-1-index]]",
                "Do [[search]]",
                "Do ![[search/overview]]",
                "Do [[phase-1-index]]",
                "Do [it](plans/search/overview.md)",
                "Do [it](./plans/search/ \"The plan\")",
                "Do [it](../notes/plans/search/overview.md#goal)",
                "Do [it](/docs/notes/plans/search/overview.md)",
                "Do [it](https://example.com/app/blob/main/docs/notes/plans/search/overview.md)",
                "Do [it][the plan]\n\n[The plan]: plans/search/overview.md",
                "Do it\n   with [the plan](plans/search/overview.md) #api",
                "Do it\n   - **Plan:** [search](plans/search/overview.md)"
            })
    void anyLinkThatLeadsToAPlanLinksIt(String words) {
        assertThat(todo(words).plan()).isEqualTo("search");
        assertThat(todo(words).mentionedPlans()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"[it](plans/my%20plan.md)", "[it](<plans/my plan.md>)", "[[My plan]]"})
    void aNameMayHaveSpaces(String link) {
        assertThat(todo("Do " + link).plan()).isEqualTo("my plan");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Do [it](../plans/2025-search.md)",
                "Do [[docs/plans/search]]",
                "Do [[notes/archive/plans/search]]",
                "Do [[cache]]",
                "Do [[notes/plans/index]]",
                "Redraw ![it](plans/search/flow.png)",
                "Parse `[it](plans/search/overview.md)` and `plans/search`",
                "Price [them](https://example.com/plans/search)",
                "Compare plans/tiers"
            })
    void whatLeadsElsewhereIsNoPlan(String words) {
        assertThat(todo(words).plan()).isNull();
        assertThat(todo(words).mentionedPlans()).isEmpty();
    }

    @Test
    void aPathIntoThePlansNamesOneThatIsMissing() {
        assertThat(todo("Do [it](plans/gone.md)").plan()).isEqualTo("gone");
        assertThat(todo("Do [[notes/plans/gone]]").plan()).isEqualTo("gone");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Do it\n   - As [[plans/search]] says",
                "Do docs/notes/plans/search/overview.md.",
                "Do [[plans/cache]] and [[plans/search]]",
                "Redo [[archive/plans/search]] by [[search]]"
            })
    void aPlanInASentenceOrBesideAnotherIsAMention(String words) {
        assertThat(todo(words).mentionedPlans()).containsExactly("search");
    }

    @Test
    void followingChangesNeitherATodosTextNorABacklogThatWasFollowed() {
        String text = "1. [ ] Do [[search]]\n2. [ ] Do [[plans/Cache]]\n";
        Backlog followed = follow(text);
        assertThat(followed.todos()).map(Todo::text).containsExactly("Do [[search]]", "Do\n[[plans/Cache]]");
        assertThat(PlanLinks.follow(followed, plans, "docs/notes")).isSameAs(followed);
        assertThat(PlanLinks.follow(followed, Plans.list(Samples.brain()), "docs/notes")
                        .todos()
                        .get(0)
                        .plan())
                .isNull();
    }
}
