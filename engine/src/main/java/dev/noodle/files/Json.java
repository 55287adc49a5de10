package dev.noodle.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** JSON as trees. It needs no {@code ObjectMapper}, whose start-up would double the time of a short command. */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final JsonNode NULL = new TextlessNull();

    /** Jackson's own null reads as the word "null". This one reads as empty, like a field that is missing. */
    private static final class TextlessNull extends NullNode {
        private static final long serialVersionUID = 1;

        @Override
        public String asText() {
            return "";
        }
    }

    private Json() {}

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ArrayNode array() {
        return NODES.arrayNode();
    }

    public static ArrayNode array(Collection<String> texts) {
        ArrayNode array = array();
        texts.forEach(array::add);
        return array;
    }

    public static <T> ArrayNode array(Collection<T> items, Function<T, JsonNode> toJson) {
        return array().addAll(items.stream().map(toJson).toList());
    }

    /** The texts in an array, without its nulls; none if the node is missing. */
    public static List<String> texts(JsonNode array) {
        return array.valueStream()
                .filter(item -> !item.isNull())
                .map(JsonNode::asText)
                .toList();
    }

    /** A copy of the value with each text in it changed, at any depth. */
    public static JsonNode mapTexts(JsonNode value, UnaryOperator<String> change) {
        if (value.isObject()) {
            ObjectNode copy = object();
            value.forEachEntry((key, item) -> copy.set(key, mapTexts(item, change)));
            return copy;
        }
        if (value.isArray()) {
            return array().addAll(value.valueStream()
                    .map(item -> mapTexts(item, change))
                    .toList());
        }
        return value.isTextual() ? NODES.textNode(change.apply(value.asText())) : value;
    }

    /** The one JSON value in the text, or nothing if it is anything else. */
    public static Optional<JsonNode> parse(String text) {
        try {
            return Optional.of(read(text));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** The same for a file, which may be missing. */
    public static Optional<JsonNode> parseFile(Path file) {
        try {
            return parse(Files.readString(file));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** The JSON value that the text starts with, whatever follows it. */
    public static Optional<JsonNode> parseStart(String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            return Optional.of(read(parser));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Like {@link #parse}, for callers that report what is wrong. */
    public static JsonNode read(String text) throws IOException {
        try (JsonParser parser = FACTORY.createParser(text)) {
            JsonNode value = read(parser);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "more text follows the value");
            }
            return value;
        }
    }

    /** The next value of any Jackson parser. */
    public static JsonNode read(JsonParser parser) throws IOException {
        parser.nextToken();
        return current(parser);
    }

    private static JsonNode current(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == null) {
            throw new JsonParseException(parser, "a value is missing");
        }
        return switch (token) {
            case START_OBJECT -> {
                ObjectNode object = object();
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    object.set(parser.currentName(), read(parser));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = array();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(current(parser));
                }
                yield array;
            }
            case VALUE_NUMBER_INT ->
                switch (parser.getNumberType()) {
                    case INT -> NODES.numberNode(parser.getIntValue());
                    case LONG -> NODES.numberNode(parser.getLongValue());
                    default -> NODES.numberNode(parser.getBigIntegerValue());
                };
            case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            case VALUE_NULL -> NULL;
            default -> NODES.textNode(parser.getText());
        };
    }

    /** The value on one line. Unlike {@code JsonNode.toString}, this loads no mapper. */
    public static String line(JsonNode value) {
        return write(value, false);
    }

    public static String pretty(JsonNode value) {
        return write(value, true);
    }

    private static String write(JsonNode value, boolean pretty) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text)) {
            write(value, pretty ? out.useDefaultPrettyPrinter() : out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void write(JsonNode value, JsonGenerator out) throws IOException {
        switch (value.getNodeType()) {
            case OBJECT -> {
                out.writeStartObject();
                for (Map.Entry<String, JsonNode> field : value.properties()) {
                    out.writeFieldName(field.getKey());
                    write(field.getValue(), out);
                }
                out.writeEndObject();
            }
            case ARRAY -> {
                out.writeStartArray();
                for (JsonNode item : value) {
                    write(item, out);
                }
                out.writeEndArray();
            }
            case NUMBER -> out.writeNumber(value.asText());
            case BOOLEAN -> out.writeBoolean(value.booleanValue());
            case NULL, MISSING -> out.writeNull();
            default -> out.writeString(value.asText());
        }
    }
}
