package dev.noodle.trackers.standin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.OutputFormat;
import com.networknt.schema.SpecVersion;
import dev.noodle.Tools;
import dev.noodle.files.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The vendors' descriptions, each loaded once. A test that needs a missing one is skipped. */
public final class Descriptions {
    private static final Map<String, GraphQlSchema> GRAPHS = new ConcurrentHashMap<>();
    private static final Map<String, JsonSchema> SCHEMAS = new ConcurrentHashMap<>();

    private Descriptions() {}

    public static GraphQlSchema gitHubGraph() {
        // The published schema declares two fields twice.
        return GRAPHS.computeIfAbsent(
                "github.graphql",
                name -> new GraphQlSchema(text(name)
                        .replaceFirst("(?m)^  repositoryDeployKeySetting:", "twice:")
                        .replaceFirst("(?m)^  repositoryDeployKeySettingOrganizations\\(", "twiceToo(")));
    }

    public static GraphQlSchema linear() {
        return GRAPHS.computeIfAbsent("linear.d.mts", name -> new GraphQlSchema(LinearTypes.schema(text(name))));
    }

    public static void checkAdf(JsonNode document) {
        JsonSchema schema = SCHEMAS.computeIfAbsent(
                "adf.json",
                name -> JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V4)
                        .getSchema(text(name)));
        assertThat(schema.validate(document, OutputFormat.BOOLEAN))
                .as(() -> "valid ADF: " + Json.line(document))
                .isTrue();
    }

    static String text(String name) {
        try {
            return Files.readString(Tools.description(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
