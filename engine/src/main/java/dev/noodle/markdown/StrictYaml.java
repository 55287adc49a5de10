package dev.noodle.markdown;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.noodle.files.Json;
import java.util.List;
import java.util.Optional;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Asks SnakeYAML for one value's nodes, which are still text. Empty where it rejects the value. */
final class StrictYaml {
    private StrictYaml() {}

    static Optional<String> scalar(String raw) {
        return compose(raw).flatMap(StrictYaml::text);
    }

    static Optional<List<String>> list(String raw) {
        return compose(raw)
                .map(node -> node instanceof SequenceNode sequence ? sequence.getValue() : List.of(node))
                .filter(nodes -> nodes.stream().allMatch(ScalarNode.class::isInstance))
                .map(nodes ->
                        nodes.stream().flatMap(node -> text(node).stream()).toList());
    }

    /** Only a scalar without quotes can be a number or a boolean. */
    static Optional<JsonNode> json(String raw) {
        return compose(raw).map(StrictYaml::json);
    }

    private static JsonNode json(Node node) {
        if (node instanceof ScalarNode scalar) {
            JsonNode text = TextNode.valueOf(scalar.getValue());
            return scalar.isPlain() ? Json.parse(scalar.getValue()).orElse(text) : text;
        }
        // JSON has no anchors, and one could make a cycle.
        if (node.getAnchor() != null) {
            return NullNode.getInstance();
        }
        if (node instanceof SequenceNode sequence) {
            return Json.array()
                    .addAll(sequence.getValue().stream().map(StrictYaml::json).toList());
        }
        ObjectNode object = Json.object();
        ((MappingNode) node)
                .getValue()
                .forEach(entry -> object.set(text(entry.getKeyNode()).orElse(""), json(entry.getValueNode())));
        return object;
    }

    private static Optional<String> text(Node node) {
        return node instanceof ScalarNode scalar ? Optional.of(scalar.getValue()) : Optional.empty();
    }

    private static Optional<Node> compose(String raw) {
        LoaderOptions options = new LoaderOptions();
        try {
            ParserImpl parser = new ParserImpl(new StreamReader("key: " + raw + "\n"), options);
            Node root = new Composer(parser, new Resolver(), options).getSingleNode();
            return root instanceof MappingNode mapping && mapping.getValue().size() == 1
                    ? Optional.of(mapping.getValue().get(0).getValueNode())
                    : Optional.empty();
        } catch (YAMLException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
