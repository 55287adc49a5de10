package dev.noodle.setup;

import dev.noodle.config.Project;
import java.nio.file.Path;
import java.util.List;

/** A project's loop as a service of the user's own, which starts with their session and again after a crash. */
public sealed interface UserService permits SystemdUnit, LaunchdAgent {

    /** {@code launcher} is the {@code noodle} script. */
    static UserService of(Project project, Path launcher, boolean mac) {
        ServiceSpec spec = new ServiceSpec(project, launcher);
        return mac ? new LaunchdAgent(spec) : new SystemdUnit(spec);
    }

    Path file();

    /** The file's text. It holds no secret. */
    String text();

    /** The file in which the user gives the service its tokens, as lines of {@code NAME=value}. */
    Path variables();

    /** The commands that make the written file count. With {@code now}, they start the loop too. */
    List<List<String>> enabling(boolean now);

    /** The command that stops the service and keeps it from starting again. */
    List<String> disabling();

    /** What a person should know about logging out. */
    String advice();
}
