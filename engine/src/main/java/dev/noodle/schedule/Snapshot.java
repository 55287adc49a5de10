package dev.noodle.schedule;

import static java.util.stream.Collectors.joining;

import dev.noodle.brain.plans.PlanLinks;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.skills.Skill;
import dev.noodle.skills.Skills;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The user's files as read at one moment. A file that can't be read is here in its last good version.
 *
 * @param branches the ids that order branches have taken
 * @param problems why a file could not be read
 */
public record Snapshot(
        Config config, Skills skills, Backlog backlog, Plans plans, Set<String> branches, List<String> problems) {
    public static final String SCHEDULER = "schedule";

    public Snapshot {
        backlog = PlanLinks.follow(backlog, plans, config.brain().dir());
    }

    /** With no todos, for a command that only asks about skills and their routes. */
    public static Snapshot ofSkills(Project project, Config config) {
        return new Snapshot(
                config,
                Skills.discover(project.skillPaths(config)),
                Backlog.parse("", config.brain().todos()),
                Plans.list(project.brain(config)),
                Set.of(),
                List.of());
    }

    /** The project's scheduling skill. The bundled one counts only once it is copied in. */
    public Optional<Skill> scheduler() {
        return scheduler(skills);
    }

    public static Optional<Skill> scheduler(Skills skills) {
        return skills.find(SCHEDULER).filter(skill -> !skill.bundled());
    }

    public Snapshot with(Config changed) {
        return new Snapshot(changed, skills, backlog, plans, branches, problems);
    }

    public List<String> warnings() {
        return Stream.of(
                        problems,
                        config.warnings(),
                        skills.warnings(),
                        backlog.warnings(),
                        plans.warnings(),
                        TodoReadiness.doubts(this))
                .flatMap(List::stream)
                .toList();
    }

    /** A sentence about the first stage of the pipeline that is no skill. */
    public Optional<String> brokenPipeline() {
        return brokenPipeline(config, skills);
    }

    public static Optional<String> brokenPipeline(Config config, Skills skills) {
        return config.pipeline().stream()
                .filter(name -> skills.find(name).isEmpty())
                .findFirst()
                .map(name -> Project.CONFIG + ": pipeline.stages names \"" + name + "\", but must name skills: "
                        + names(skills) + ".");
    }

    String skillNames() {
        return names(skills);
    }

    private static String names(Skills skills) {
        return skills.all().stream().map(Skill::name).limit(30).collect(joining(", "));
    }
}
