package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.plan;
import static dev.noodle.brain.plans.Samples.waves;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WavePlannerTest {
    /** What each declaration covers of a small tree, worked out by hand. */
    private static final Map<String, Set<String>> COVERS = new TreeMap<>(Map.of(
            "src/a.py", Set.of("src/a.py"),
            "./src/b.js", Set.of("src/b.js"),
            "src/lib", Set.of("src/lib/c.py"),
            "src/", Set.of("src/a.py", "src/b.js", "src/lib/c.py"),
            "src/*.py", Set.of("src/a.py"),
            "**/*.py", Set.of("src/a.py", "src/lib/c.py"),
            "docs/{x,y}.md", Set.of("docs/x.md", "docs/y.md"),
            "docs/y.*", Set.of("docs/y.md"),
            "README.md", Set.of("README.md")));

    private record Written(int wave, List<Integer> after, List<String> files, boolean done) {}

    @Property(tries = 400, seed = "4")
    void wavesRespectEveryDependencyAndNeverShareAFile(@ForAll Random random) {
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, 1 + random.nextInt(9)).boxed().toList());
        Collections.shuffle(order, random); // Dependencies point back in this order, so some point forward in the file.
        List<Written> written = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (int n = 0; n < order.size(); n++) {
            List<Integer> earlier = order.subList(0, order.indexOf(n));
            List<String> files = COVERS.keySet().stream()
                    .filter(file -> random.nextInt(6) == 0)
                    .toList();
            boolean follows = earlier.contains(n - 1) && random.nextBoolean();
            Written phase = new Written(
                    follows ? 0 : random.nextInt(4),
                    follows
                            ? List.of(n - 1)
                            : earlier.stream()
                                    .filter(other -> random.nextInt(3) == 0)
                                    .toList(),
                    files,
                    random.nextInt(8) == 0);
            written.add(phase);
            text.append("## ")
                    .append(phase.done() ? "~~" : "")
                    .append("Phase ")
                    .append(n)
                    .append("\n<!-- ")
                    .append(phase.wave() > 0 ? "wave: " + phase.wave() + " | " : "")
                    .append(follows ? "" : "depends_on: " + phase.after() + " | ")
                    .append("files: ")
                    .append(files)
                    .append(" -->\n");
        }
        Plan plan = plan(text.toString());
        assertThat(plan.problems()).isEmpty();
        Map<Integer, Integer> waveOf = new HashMap<>();
        for (int wave = 0; wave < plan.waves().size(); wave++) {
            List<String> touched = new ArrayList<>();
            for (Phase phase : plan.waves().get(wave)) {
                int n = Integer.parseInt(phase.number());
                assertThat(waveOf.put(n, wave)).isNull();
                written.get(n).files().stream()
                        .flatMap(file -> COVERS.get(file).stream())
                        .distinct()
                        .forEach(touched::add);
            }
            assertThat(touched).as(text.toString()).doesNotHaveDuplicates();
        }
        for (int n = 0; n < written.size(); n++) {
            assertThat(waveOf.containsKey(n)).isEqualTo(!written.get(n).done());
            Deque<Integer> needed =
                    new ArrayDeque<>(waveOf.containsKey(n) ? written.get(n).after() : List.of());
            while (!needed.isEmpty()) {
                int other = needed.pop();
                assertThat(waveOf.getOrDefault(other, -1)).as(text.toString()).isLessThan(waveOf.get(n));
                needed.addAll(written.get(other).after());
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            wave: 1;wave: 2 | depends_on: [1, 3];wave: 1                                    ^ 1 3 | 2
            wave: 1 | files: [a];wave: 2 | depends_on: [1, 3];wave: 1 | files: [a]          ^ 1 | 3 | 2
            wave: 1 | files: [a];wave: 1 | files: [a, b];wave: 1 | files: [b];wave: 1       ^ 1 4 | 2 | 3
            wave: 900000;wave: 0;wave: 1                                                    ^ 2 | 3 | 1
            depends_on: [3] | files: [a];wave: 2 | files: [a];depends_on: none              ^ 3 | 1 | 2
            """)
    void aPhaseRunsAsEarlyAsItMay(String comments, String expected) {
        String[] each = comments.split(";", -1);
        String text = IntStream.range(0, each.length)
                .mapToObj(i -> "## Phase " + (i + 1) + "\n<!-- " + each[i] + " -->\n")
                .collect(joining());
        assertThat(waves(plan(text))).isEqualTo(expected);
    }
}
