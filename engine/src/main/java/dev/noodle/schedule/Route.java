package dev.noodle.schedule;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.orders.Task;
import dev.noodle.skills.Skill;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who runs a stage.
 *
 * @param run the shell command that takes an agent's place
 * @param remark something about the choice that the record should say
 */
public record Route(
        String provider,
        @Nullable String model,
        String runtime,
        @Nullable String run,
        @Nullable String remark) {
    /** The provider of a skill that is a shell command. */
    public static final String SHELL = "run";

    /**
     * A stage's own choice wins, then the configuration's for its skill, the skill's frontmatter, and the default.
     *
     * @param author the provider that wrote the work so far
     * @param installed asked only to find a panel another provider than the author
     */
    public static Route of(Task task, Snapshot snapshot, Optional<String> author, Supplier<List<String>> installed) {
        Config config = snapshot.config();
        Optional<Skill> skill = snapshot.skills().find(task.skill());
        String runtime = requireNonNullElse(task.runtime(), config.runtimes().sessions());
        if (skill.isPresent() && skill.get().run() != null) {
            return new Route(SHELL, null, runtime, skill.get().run(), null);
        }
        Config.Choice none = new Config.Choice(null, null);
        List<Config.Choice> choices = List.of(
                new Config.Choice(task.provider(), task.model()),
                config.routing().skills().getOrDefault(task.skill(), none),
                skill.map(found -> new Config.Choice(found.provider(), found.model()))
                        .orElse(none),
                new Config.Choice(config.routing().provider(), config.routing().model()));
        Optional<String> routed = choices.stream()
                .limit(3)
                .flatMap(choice -> Stream.ofNullable(choice.provider()))
                .findFirst();
        boolean wantsOther = routed.isEmpty() && task.skill().equals(Task.PANEL) && author.isPresent();
        Optional<String> other = !wantsOther
                ? Optional.empty()
                : Stream.concat(Stream.of(config.routing().provider()), installed.get().stream())
                        .filter(name -> !name.equals(author.orElseThrow()))
                        .findFirst();
        String provider = routed.or(() -> other).orElse(config.routing().provider());
        String remark = wantsOther && other.isEmpty()
                ? "No other provider is installed, so " + provider + " reviews work that " + provider + " wrote."
                : null;
        return new Route(provider, model(choices, provider), runtime, null, remark);
    }

    /** The same stage with another provider and model, and what the record should say of that. */
    public Route to(Config.Choice choice, String why) {
        return new Route(
                requireNonNull(choice.provider()),
                choice.model(),
                runtime,
                null,
                remark == null ? why : remark + " " + why);
    }

    /** The variables that every session gets. */
    public Map<String, String> variables(Project project, String order, String session, String skill, Path directory) {
        return new HashMap<>(Map.of(
                "NOODLE_PROJECT_DIR",
                project.root().toString(),
                "NOODLE_WORKTREE",
                directory.toString(),
                "NOODLE_ORDER_ID",
                order,
                "NOODLE_SESSION_ID",
                session,
                "NOODLE_SKILL",
                skill,
                "NOODLE_PROVIDER",
                provider,
                "NOODLE_MODEL",
                requireNonNullElse(model, "")));
    }

    /** A model belongs to the provider named beside it or, failing that, to the next one named below it. */
    private static @Nullable String model(List<Config.Choice> choices, String provider) {
        for (int i = 0; i < choices.size(); i++) {
            boolean fits = choices.stream()
                    .skip(i)
                    .flatMap(choice -> Stream.ofNullable(choice.provider()))
                    .findFirst()
                    .filter(provider::equals)
                    .isPresent();
            if (choices.get(i).model() != null && fits) {
                return choices.get(i).model();
            }
        }
        return null;
    }
}
