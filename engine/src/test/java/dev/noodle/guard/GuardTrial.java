package dev.noodle.guard;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Prints the findings for a clone's last 200 commits that are no merges, each taken as an order. Arguments: the folder, a gate. */
public final class GuardTrial {
    private GuardTrial() {}

    public static void main(String[] arguments) {
        Project project = new Project(Path.of(arguments[0]), Map.of("PATH", System.getenv("PATH")));
        Config config = Config.parse("gates.test = '" + arguments[1] + "'", project);
        try (Repository repository = Repository.open(project.root(), project.environment())) {
            repository
                    .git()
                    .run("rev-list", "--no-merges", "-200", "HEAD")
                    .lines()
                    .map(repository::commit)
                    .forEach(commit -> {
                        Tree base = repository.tree(commit.parents().get(0));
                        Tree tip = repository.tree(commit.id());
                        List<Finding> findings = new ChangeGuard(config, base, base.changesTo(tip), "", path -> path)
                                .findings(new HistoryScan(
                                        repository, project.secrets(config), base, tip, List.of(commit)));
                        if (!findings.isEmpty()) {
                            System.out.println(commit.id().substring(0, 8) + " "
                                    + commit.message().lines().findFirst().orElse("") + "\n"
                                    + Finding.lines(findings).indent(4).stripTrailing());
                        }
                    });
        }
    }
}
