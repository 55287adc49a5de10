package dev.noodle.brain.plans;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a plan, worked by one session.
 *
 * @param number as it is written, such as {@code 01} or {@code 6a}
 * @param files the files, folders and globs that it declares, from the project's root
 * @param dependsOn the numbers of the phases that it runs after, as those phases write them
 * @param wave the wave that is written for it, which is the earliest that it can get
 * @param validate the shell command that checks it in a strict plan
 * @param checkpoint the kind of pause that follows its wave, a colon, and what the person is asked to do
 * @param file the file that holds it, from the brain folder
 */
public record Phase(
        String number,
        String title,
        String text,
        List<String> files,
        List<String> dependsOn,
        @Nullable Integer wave,
        @Nullable String validate,
        @Nullable String checkpoint,
        boolean done,
        String file,
        int line) {

    Phase withCheckpoint(String pause) {
        return new Phase(number, title, text, files, dependsOn, wave, validate, pause, done, file, line);
    }
}
