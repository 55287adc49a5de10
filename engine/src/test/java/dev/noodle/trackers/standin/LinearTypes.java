package dev.noodle.trackers.standin;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Linear's schema, rebuilt from the TypeScript types that its SDK generates from it. The package does not hold the
 * schema itself. Unions become scalars, and default values are lost.
 */
final class LinearTypes {
    private static final Pattern TYPE =
            Pattern.compile("(?m)^type (\\w+)(?:\\$\\d)? = (?:[\\w$]+ & )*\\{\\n((?:  .*\\n)*+)};");
    private static final Pattern ENUM = Pattern.compile("(?m)^declare enum (\\w+)(?:\\$\\d)? \\{\\n([^}]*)}");
    private static final Pattern MEMBER = Pattern.compile("(?m)^  ([a-zA-Z]\\w*)\\??: (.+);$");
    private static final Pattern VALUE = Pattern.compile("= \"(\\w+)\"");
    private static final Pattern WRAPPED = Pattern.compile("(Maybe|InputMaybe|Array)<(.+)>");

    private final Map<String, String> types = new HashMap<>();
    private final Map<String, String> enums = new HashMap<>();
    private final Set<String> reached = new HashSet<>(List.of("ID", "String", "Boolean", "Int", "Float"));
    private final Set<String> inputs = new HashSet<>();
    private final Deque<String> waiting = new ArrayDeque<>();

    private LinearTypes(String source) {
        String bare = source.lines()
                .filter(line -> !line.stripLeading().matches("/?\\*.*"))
                .collect(joining("\n"));
        TYPE.matcher(bare).results().forEach(type -> types.putIfAbsent(type.group(1), type.group(2)));
        ENUM.matcher(bare).results().forEach(type -> enums.put(type.group(1), type.group(2)));
    }

    static String schema(String source) {
        LinearTypes all = new LinearTypes(source);
        all.type("Query", false);
        all.type("Mutation", false);
        StringBuilder schema = new StringBuilder();
        while (!all.waiting.isEmpty()) {
            schema.append(all.definition(all.waiting.remove())).append('\n');
        }
        return schema.toString();
    }

    private String definition(String name) {
        if (enums.containsKey(name)) {
            return VALUE.matcher(enums.get(name))
                    .results()
                    .map(value -> value.group(1))
                    .collect(joining(" ", "enum " + name + " {", "}"));
        }
        String body = types.getOrDefault(name, "");
        String fields = members(name, body, inputs.contains(name));
        return fields.isEmpty()
                ? "scalar " + name
                : (inputs.contains(name) ? "input " : "type ") + name + " {" + fields + "}";
    }

    private String members(String owner, String body, boolean input) {
        return MEMBER.matcher(body)
                .results()
                .map(member -> {
                    String field = member.group(1);
                    String arguments =
                            types.get(owner + Character.toUpperCase(field.charAt(0)) + field.substring(1) + "Args");
                    boolean optional = member.group().contains("?:");
                    String type = type(member.group(2), input);
                    return field + (arguments == null ? "" : "(" + members("", arguments, true) + ")") + ": "
                            + (optional ? type.replaceFirst("!$", "") : type);
                })
                .collect(joining("\n"));
    }

    private String type(String written, boolean input) {
        Matcher wrapped = WRAPPED.matcher(written);
        if (wrapped.matches()) {
            String inner = type(wrapped.group(2), input);
            return wrapped.group(1).equals("Array") ? "[" + inner + "]!" : inner.replaceFirst("!$", "");
        }
        String name = written.replaceFirst("^Scalars\\[\"(\\w+)\"]$", "$1").replaceFirst("\\$\\d$", "");
        if (input) {
            inputs.add(name);
        }
        if (reached.add(name)) {
            waiting.add(name);
        }
        return name + "!";
    }
}
