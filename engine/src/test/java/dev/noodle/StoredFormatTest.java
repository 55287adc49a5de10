package dev.noodle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.noodle.agents.SessionResult;
import dev.noodle.history.Statistics;
import dev.noodle.orders.Order;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.state.LoopState;
import dev.noodle.status.Status;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Records are stored under the names of their components and enum constants, so those are the format. Each has a line
 * in {@code released.txt}, which never loses one, or in {@code unreleased.txt}, whose lines move there at a release.
 */
class StoredFormatTest {
    private static final String LISTS = "engine/src/test/resources/dev/noodle/stored-format/";

    private static List<String> stored() {
        return Stream.of(
                        names("order", Order.class),
                        names("state.json", nested(LoopState.class, "Saved")),
                        names("triggers.json", nested(TriggerSchedule.class, "State")),
                        names("status.json", Status.class),
                        names("result.json.kind", SessionResult.Kind.class),
                        names("history", Statistics.class))
                .flatMap(names -> names)
                .toList();
    }

    @Test
    void noReleasedNameIsRemovedRenamedOrRetyped() throws IOException {
        List<String> stored = stored();

        assertThat(listed("released.txt").stream().filter(name -> !stored.contains(name)))
                .as("People's projects hold these. Put them back in the code, and leave released.txt as it is")
                .isEmpty();
    }

    @Test
    void everyNewNameIsListed() throws IOException {
        List<String> released = listed("released.txt");

        assertThat(stored().stream().filter(name -> !released.contains(name)))
                .as("The lines of " + LISTS + "unreleased.txt")
                .containsExactlyInAnyOrderElementsOf(listed("unreleased.txt"));
    }

    private static List<String> listed(String file) throws IOException {
        return Files.readAllLines(Tools.root().resolve(LISTS + file)).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
    }

    private static Class<?> nested(Class<?> owner, String name) {
        return Stream.of(owner.getDeclaredClasses())
                .filter(type -> type.getSimpleName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Stream<String> names(String path, Type type) {
        if (type instanceof ParameterizedType container) {
            Type[] arguments = container.getActualTypeArguments();
            return names(path + (arguments.length == 1 ? "[]" : "{}"), arguments[arguments.length - 1]);
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isRecord()) {
            return Stream.of(plain.getRecordComponents())
                    .flatMap(component -> names(
                            path + "."
                                    + PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(
                                            component.getName()),
                            component.getGenericType()));
        }
        return plain.isEnum()
                ? Stream.of(plain.getEnumConstants()).map(constant -> path + " = " + constant)
                : Stream.of(path + ": " + plain.getSimpleName().toLowerCase(Locale.ROOT));
    }
}
