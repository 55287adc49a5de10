package dev.noodle.schedule;

import dev.noodle.markdown.Markdown;
import dev.noodle.skills.Skill;
import java.util.Optional;

/** A prompt in the making: headed sections, in which other people's text is fenced off from the engine's. */
final class PromptBuilder {
    private final StringBuilder text = new StringBuilder();

    /** Opens with the engine's words, because some CLIs run a prompt that starts with a slash as a command. */
    PromptBuilder(String opening, Optional<Skill> skill) {
        text.append(opening).append("\n\n");
        skill.ifPresent(found -> {
            section("Your skill: " + found.name(), found.body());
            if (found.folder() != null) {
                text.append("The skill's folder, with any files that it refers to, is ")
                        .append(found.folder())
                        .append("\n\n");
            }
        });
    }

    void section(String title, String body) {
        if (!body.isBlank()) {
            text.append("# ").append(title).append("\n\n").append(body.strip()).append("\n\n");
        }
    }

    void quoted(String title, String body) {
        section(title, body.isBlank() ? "" : Markdown.fenced(body.strip()));
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
