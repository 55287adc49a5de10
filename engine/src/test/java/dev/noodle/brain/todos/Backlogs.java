package dev.noodle.brain.todos;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Random backlogs, written as untidily as people write them. Each todo's title has a word of its own. */
final class Backlogs {
    private static final String[] ENDINGS = {
        "",
        "",
        "",
        " #api",
        " ~small  ",
        " café `a #b`",
        " #hold #ui",
        " (#hold)",
        " [dependsOn:: ab12cd] [priority:: high]",
        " %% aside %%",
        " [[plans/p]]",
        ", depends on #1",
        " <!-- note -->",
        " a stray ` or <!--",
        " C# \\",
        "\n   wrapped #ui",
        "\n\n    more\n\t- [ ] nested",
        " `wrapped\n   code`",
        "\n    ```\n    9. [ ] sample\n    ```"
    };
    private static final String[] OTHERS = {
        "",
        "",
        "## Later",
        "\nProse é.\n",
        "```\n1. [ ] fenced\n```",
        "<!--\n2. [ ] commented\n-->",
        "> 3. [ ] quoted\n",
        "- [2026-01-02] note",
        "4. [-] dropped",
        "%%\n5. [ ] hidden\n%%",
        "[ ] no bullet",
        "\n---\n"
    };

    private Backlogs() {}

    static String random(Random random) {
        List<String> parts = new ArrayList<>();
        parts.add(pick(random, "", "", "---\npriority: [2] # first\n---\n") + pick(random, "", "<!-- next-id: 40 -->\n")
                + "# Todos");
        for (int i = 1 + random.nextInt(7); i > 0; i--) {
            if (random.nextInt(3) == 0) {
                parts.add(pick(random, OTHERS));
            }
            String marker =
                    pick(random, parts.size() + ".", parts.size() + ".", parts.size() + ")", "1.", "-", "*", "•");
            parts.add(marker + " " + pick(random, "[ ]", "[ ]", "[x]", "[X]") + pick(random, " ", " ", "\t") + "word"
                    + i + "x" + pick(random, ENDINGS));
        }
        String text = String.join("\n", parts) + pick(random, "\n", "\n", "", "\n\n", "\n```\nunclosed");
        return text.replace("\n", pick(random, "\n", "\n", "\r\n", "\r"));
    }

    static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    static Todo anyTodo(Random random, Backlog backlog) {
        return backlog.todos().get(random.nextInt(backlog.todos().size()));
    }
}
