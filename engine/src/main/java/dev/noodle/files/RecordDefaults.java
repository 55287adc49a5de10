package dev.noodle.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a record's component is when its JSON lacks it: null if it may be, else empty, zero, false, the first constant
 * of an enum, or a record of such values. So a component can be added without breaking what was stored before.
 */
final class RecordDefaults {
    private record Component(String key, Type type, JsonNode absent) {}

    private static final ClassValue<List<Component>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<Component> computeValue(Class<?> type) {
            return Stream.of(type.getRecordComponents())
                    .map(component -> new Component(
                            PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(component.getName()),
                            component.getGenericType(),
                            absent(component)))
                    .toList();
        }
    };

    private RecordDefaults() {}

    /** Puts in each component that is missing, at any depth. */
    static void fill(JsonNode json, Type type) {
        visit(json, type, (object, component) -> {
            if (!object.hasNonNull(component.key())) {
                object.set(component.key(), component.absent().deepCopy());
            }
            fill(object.path(component.key()), component.type());
        });
    }

    /** Takes out what {@link #fill} puts back. Enums stay, so that the order of their constants is free to change. */
    static void omit(JsonNode json, Type type) {
        visit(json, type, (object, component) -> {
            JsonNode value = object.path(component.key());
            omit(value, component.type());
            boolean constant = component.type() instanceof Class<?> plain && plain.isEnum();
            boolean zero = component.absent().isNumber() && value.isNumber() && value.doubleValue() == 0;
            if (zero || (!constant && value.equals(component.absent()))) {
                object.remove(component.key());
            }
        });
    }

    private static void visit(JsonNode json, Type type, BiConsumer<ObjectNode, Component> action) {
        if (type instanceof ParameterizedType container) {
            Type[] arguments = container.getActualTypeArguments();
            json.forEach(item -> visit(item, arguments[arguments.length - 1], action));
        } else if (type instanceof Class<?> plain && plain.isRecord() && json instanceof ObjectNode object) {
            COMPONENTS.get(plain).forEach(component -> action.accept(object, component));
        }
    }

    private static JsonNode absent(RecordComponent component) {
        Class<?> type = component.getType();
        if (component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
            return NullNode.getInstance();
        }
        if (type.isPrimitive()) {
            return type == boolean.class ? BooleanNode.FALSE : IntNode.valueOf(0);
        }
        if (Collection.class.isAssignableFrom(type)) {
            return Json.array();
        }
        if (type.isRecord() || type == Map.class) {
            return Json.object();
        }
        Object value = type.isEnum()
                ? ((Enum<?>) type.getEnumConstants()[0]).name()
                : Map.of(String.class, "", Duration.class, Duration.ZERO, Instant.class, Instant.EPOCH)
                        .get(type);
        return value == null ? NullNode.getInstance() : TextNode.valueOf(value.toString());
    }
}
