package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import dev.noodle.orders.Spend;
import dev.noodle.status.Status;
import java.lang.reflect.RecordComponent;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SchemaIT extends ProjectFixture {
    /** What users and skills put here has no fixed keys. */
    private static final Set<String> OPEN = Set.of("payload", "by_task_key", "by_status", "by_runtime");

    @Test
    void theSchemasNameTheFieldsOfRealOutputAndNoOthers() {
        TestProject p = project(
                        "1. [ ] One\n2. [ ] Two [[plans/two]]\n3. [ ] Three #hold\n4. [ ] Four\n5. [ ] Five #needs_plan\n",
                        """
                        [ $ID = todo-2 ] && await never
                        [ $ID = todo-4 ] && echo 'VERDICT: NEEDS-CLARIFICATION'
                        work""")
                .write("brain/plans/two.md", "# Two\n\n## Phase 1: All\nGo.\n")
                .set("routing.skills.plan.provider", "\"absent\"")
                .set("agents.absent.command", "[\"no-such-program\"]")
                .commit();
        Process loop = p.start();
        p.landed("todo-1");
        p.waiting("todo-4");
        Set<String> status = keys(p.json("status")).collect(Collectors.toCollection(TreeSet::new));
        p.end(loop, false);

        assertThat(status).contains("session", "providers", "provider", "waits_for", "at");
        // The command adds these, and only while no loop runs.
        Set<String> described = new HashSet<>(documented(p, "status"));
        assertThat(p.json("status").has("last_stop")).isTrue();
        assertThat(described.remove("last_stop")).isTrue();
        assertThat(described.remove("interrupted")).isTrue();
        assertThat(described)
                .containsAll(status)
                .isEqualTo(Stream.concat(Stream.of(Status.class, Spend.class), Stream.of(Status.class.getClasses()))
                        .flatMap(type -> Stream.of(type.getRecordComponents()))
                        .map(RecordComponent::getName)
                        .map(name -> name.replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT))
                        .collect(Collectors.toSet()));
        ObjectNode mise = (ObjectNode) Json.parse(p.read(".noodle/mise.json")).orElseThrow();
        mise.putArray("orders");
        assertThat(documented(p, "mise"))
                .containsExactlyInAnyOrderElementsOf(keys(mise).distinct().toList());
    }

    private static Set<String> documented(TestProject p, String name) {
        return Pattern.compile("`([a-z_]+)`")
                .matcher(p.noodle("schema", name).out())
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toSet());
    }

    private static Stream<String> keys(JsonNode json) {
        return json.isArray()
                ? json.valueStream().flatMap(SchemaIT::keys)
                : json.properties().stream()
                        .flatMap(field -> Stream.concat(
                                Stream.of(field.getKey()),
                                OPEN.contains(field.getKey()) ? Stream.empty() : keys(field.getValue())));
    }
}
