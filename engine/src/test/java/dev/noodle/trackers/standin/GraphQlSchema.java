package dev.noodle.trackers.standin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import graphql.ExceptionWhileDataFetching;
import graphql.ExecutionInput;
import graphql.ExecutionResult;
import graphql.GraphQL;
import graphql.Scalars;
import graphql.schema.DataFetcher;
import graphql.schema.GraphQLScalarType;
import graphql.schema.TypeResolver;
import graphql.schema.idl.FieldWiringEnvironment;
import graphql.schema.idl.InterfaceWiringEnvironment;
import graphql.schema.idl.RuntimeWiring;
import graphql.schema.idl.ScalarInfo;
import graphql.schema.idl.ScalarWiringEnvironment;
import graphql.schema.idl.SchemaGenerator;
import graphql.schema.idl.SchemaParser;
import graphql.schema.idl.UnionWiringEnvironment;
import graphql.schema.idl.WiringFactory;
import java.util.List;
import java.util.Map;

/** Runs requests against a vendor's schema, which checks the query, its variables and the data that answers it. */
public final class GraphQlSchema {
    /** A field that takes arguments. Any other is a value in a map. */
    interface Field {
        Object get(JsonNode arguments);
    }

    private final GraphQL engine;

    GraphQlSchema(String definition) {
        RuntimeWiring wiring =
                RuntimeWiring.newRuntimeWiring().wiringFactory(new Maps()).build();
        SchemaGenerator.Options options =
                SchemaGenerator.Options.defaultOptions().captureAstDefinitions(false);
        engine = GraphQL.newGraphQL(new SchemaGenerator()
                        .makeExecutableSchema(options, new SchemaParser().parse(definition), wiring))
                .build();
    }

    public Answer run(JsonNode request, Map<String, Object> root) {
        ExecutionResult result = engine.execute(
                ExecutionInput.newExecutionInput(request.path("query").asText())
                        .variables(Server.asMap(request.path("variables")))
                        .root(root));
        if (result.getErrors().stream()
                .anyMatch(error -> error instanceof ExceptionWhileDataFetching failed
                        && failed.getException() instanceof StandIn.Missing)) {
            return Answer.ok(Server.map("data", null, "errors", List.of(Map.of("message", "Entity not found: Issue"))));
        }
        assertThat(result.getErrors()).as(request.path("query").asText()).isEmpty();
        return Answer.ok(result.toSpecification());
    }

    private static final class Maps implements WiringFactory {
        private static final TypeResolver BY_NAME = type -> type.getSchema()
                .getObjectType((String) type.<Map<String, Object>>getObject().get("__typename"));

        @Override
        public DataFetcher<?> getDefaultDataFetcher(FieldWiringEnvironment wiring) {
            return fetch -> {
                Object value = fetch.<Map<String, Object>>getSource()
                        .get(fetch.getField().getName());
                return value instanceof Field field ? field.get(Server.json(fetch.getArguments())) : value;
            };
        }

        @Override
        public boolean providesScalar(ScalarWiringEnvironment wiring) {
            return !ScalarInfo.isGraphqlSpecifiedScalar(
                    wiring.getScalarTypeDefinition().getName());
        }

        @Override
        public GraphQLScalarType getScalar(ScalarWiringEnvironment wiring) {
            return Scalars.GraphQLString.transform(
                    text -> text.name(wiring.getScalarTypeDefinition().getName()));
        }

        @Override
        public boolean providesTypeResolver(InterfaceWiringEnvironment wiring) {
            return true;
        }

        @Override
        public boolean providesTypeResolver(UnionWiringEnvironment wiring) {
            return true;
        }

        @Override
        public TypeResolver getTypeResolver(InterfaceWiringEnvironment wiring) {
            return BY_NAME;
        }

        @Override
        public TypeResolver getTypeResolver(UnionWiringEnvironment wiring) {
            return BY_NAME;
        }
    }
}
