package dev.noodle.cli;

import dev.noodle.files.BadInput;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.Json;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "schema", description = "Describe one of the JSON files in .noodle/, as Markdown.")
final class SchemaCommand implements Runnable {
    private static final List<List<String>> TARGETS = List.of(
            List.of("mise", "What a scheduling agent reads: .noodle/mise.json"),
            List.of("orders", "What it, or anyone, may propose: .noodle/orders-next.json"),
            List.of("status", "What the loop is doing: .noodle/status.json and noodle status --json"));

    private final Cli cli;

    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            description = "mise, orders or status. Default: list, which names them.")
    String name = "list";

    @Mixin
    JsonOption json = new JsonOption();

    SchemaCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        if (name.equals("list")) {
            list();
        } else if (TARGETS.stream().anyMatch(target -> target.get(0).equals(name))) {
            String text = BundledFiles.text("templates/schema/" + name + ".md").stripTrailing();
            if (json.wanted) {
                cli.shell.print(Json.object().put("name", name).put("markdown", text));
            } else {
                Pager.show(cli.shell, page -> page.print(page.terminal() ? unwrapped(text) : text));
            }
        } else {
            throw new BadInput("There is no schema " + name + ". Choose from: mise, orders, status.");
        }
    }

    /** With each paragraph on one line, since its own lines are wider than a terminal's. */
    private static String unwrapped(String markdown) {
        return markdown.replaceAll("(?<=[^\\n`|{}]|[^`]`)\\n(?=[\\p{L}]|`[^`])", " ");
    }

    private void list() {
        if (json.wanted) {
            cli.shell.print(Json.array(
                    TARGETS, target -> Json.object().put("name", target.get(0)).put("description", target.get(1))));
        } else {
            cli.shell.table(TARGETS);
        }
    }
}
