package dev.noodle.web;

import dev.noodle.schedule.Snapshot;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.skills.Skill;
import dev.noodle.skills.Skills;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The skills, with those that run by themselves first. */
record SkillRows(List<Row> rows, List<String> warnings) {
    /** {@code remark} says why a schedule has no next time. */
    record Row(Skill skill, @Nullable Instant next, String remark) {}

    /** The list, or one skill with its text. */
    static Response answer(PageData data, Templates pages, Request request) {
        SkillRows all = of(data);
        String name = request.rest();
        return name.isEmpty()
                ? pages.page("skills", "Skills", "skills", all)
                : pages.page(
                        "skill",
                        name,
                        "skills",
                        all.rows.stream()
                                .filter(row -> row.skill().name().equals(name))
                                .findFirst()
                                .orElseThrow(() -> new PageNotFound("There is no skill named " + name + ".")));
    }

    private static SkillRows of(PageData data) {
        Skills skills = data.skills();
        TriggerSchedule triggers = new TriggerSchedule(data.project());
        boolean scheduler = Snapshot.scheduler(skills).isPresent();
        return new SkillRows(
                skills.all().stream()
                        .map(skill -> new Row(
                                skill, triggers.next(skill, Instant.now()).orElse(null), remark(skill, scheduler)))
                        .sorted(Comparator.comparing((Row row) -> Objects.requireNonNullElse(row.next(), Instant.MAX))
                                .thenComparing(row -> row.skill().bundled()))
                        .toList(),
                skills.warnings());
    }

    private static String remark(Skill skill, boolean scheduler) {
        if (skill.schedule() == null) {
            return "";
        }
        if (skill.bundled()) {
            return "fires after `noodle skills add " + skill.name() + "`";
        }
        if (skill.trigger() == null) {
            return scheduler ? "for the scheduling agent" : "no effect without a scheduling agent";
        }
        return "waits for its event";
    }
}
