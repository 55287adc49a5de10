package dev.noodle.schedule;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.plans.Phase;
import dev.noodle.brain.plans.Plan;
import dev.noodle.config.Config;
import dev.noodle.files.Json;
import dev.noodle.orders.History;
import java.util.Optional;

/** A plan as {@code noodle plan list --json} shows it. */
public final class PlanJson {
    private PlanJson() {}

    public static ObjectNode of(Plan plan, Config config) {
        Optional<String> whyNot = plan.whyNot(config.plansNeedApproval());
        ObjectNode json =
                Json.object().put("id", plan.name()).put("status", plan.status().label());
        ArrayNode waves = json.putArray("waves");
        plan.waves()
                .forEach(wave ->
                        waves.add(Json.array(wave.stream().map(Phase::number).toList())));
        return json.put("title", plan.title())
                .put("path", NotePaths.join(config.brain().dir(), plan.path()))
                .put("hash", plan.hash())
                .put("runs", whyNot.isEmpty())
                .put("reason", whyNot.orElse(null));
    }

    /** The same with its open questions, its feedback and its latest review. */
    public static ObjectNode whole(Plan plan, Config config, Optional<History.Run> review) {
        ObjectNode json = of(plan, config);
        ObjectNode questions = json.putObject("questions");
        questions.set("blocking", Json.array(plan.questions().blocking()));
        questions.set("non_blocking", Json.array(plan.questions().nonBlocking()));
        json.set("feedback", Json.array(plan.feedback()));
        review.ifPresentOrElse(
                run -> json.putObject("review")
                        .put("provider", run.provider())
                        .put("at", run.started().toString())
                        .put("verdict", run.verdict())
                        .put("message", run.message()),
                () -> json.putNull("review"));
        return json;
    }
}
