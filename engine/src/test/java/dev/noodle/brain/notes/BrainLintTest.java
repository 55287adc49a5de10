package dev.noodle.brain.notes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class BrainLintTest {
    private final Vault vault = new Vault();

    private List<String> places() {
        return BrainLint.check(vault.project, vault.config()).stream()
                .map(finding -> finding.path() + ":" + finding.line())
                .toList();
    }

    @Test
    void findsEachFaultAndMendsWhatItCan() {
        vault.with("todos.md", "<!-- next-id: 2 -->\n1. [ ] A\n1. [ ] B\n4. [ ] C\n")
                .with("index.md", "# Index\r\n\r\n- [[principles]]")
                .with("principles.md", "[[principles/a]]")
                .with("principles/a.md", "")
                .with("notes/css.md", "# S\n\n[[notes/missing]] [[A#x]] [[#S]]\n")
                .with("notes/C# (new).md", "")
                .with("changelog.md", "")
                .with("plans/p.md", "")
                .with("archive/o.md", "")
                .with("bugs/b.md", "\0");
        assertThat(places())
                .containsExactly(
                        "brain/bugs/b.md:1",
                        "brain/notes/C# (new).md:1",
                        "brain/notes/css.md:1",
                        "brain/notes/css.md:3",
                        "brain/todos.md:1",
                        "brain/todos.md:3");
        assertThat(BrainLint.fix(vault.project, vault.config())).hasSize(3);
        assertThat(places()).containsExactly("brain/bugs/b.md:1", "brain/notes/css.md:3", "brain/todos.md:3");
        assertThat(vault.read("todos.md")).isEqualTo("<!-- next-id: 5 -->\n1. [ ] A\n1. [ ] B\n4. [ ] C\n");
        assertThat(vault.read("index.md"))
                .isEqualTo(
                        "# Index\r\n\r\n- [[principles]]\r\n- [notes/C# (new)](notes/C%23%20%28new%29.md)\r\n- [[notes/css]]\r\n");
        assertThat(BrainLint.fix(vault.project, vault.config())).isEmpty();
    }

    @Test
    void aBacklogAtTheRootIsCheckedAndNoIndexIsDemanded() {
        vault.with("../todos.md", "1. [ ] A [[plans/p]] `[[code]]`\n2. [ ] B [[plans/gone]]\n")
                .with("plans/p.md", "")
                .with("note.md", "");
        assertThat(places()).containsExactly("todos.md:2");
    }
}
