package dev.noodle.cli;

import dev.noodle.agents.ForegroundProgram;
import dev.noodle.git.Worktree;
import dev.noodle.repo.ProjectRepo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs a person's program in a worktree, on their terminal. */
final class WorktreeProgram {

    private WorktreeProgram() {}

    /** Gives its exit code. */
    static int run(Terminal shell, ProjectRepo repo, Worktree worktree, List<String> command) {
        Map<String, String> environment = new HashMap<>(shell.environment());
        environment.putAll(worktree.variables(shell.environment()));
        repo.variables().port(worktree).ifPresent(port -> environment.put("NOODLE_PORT", port.toString()));
        Optional<Process> child = ForegroundProgram.start(command, worktree.projectDir(), environment);
        if (child.isEmpty()) {
            shell.tell("There is no program " + command.get(0) + ". For a shell line, use: sh -c LINE");
            return Cli.NOT_FOUND;
        }
        // The terminal sends Ctrl-C to the child as well, and what it means is for the child to say.
        Signals.on(List.of("INT"), () -> {});
        Signals.on(List.of("TERM", "HUP"), child.get()::destroy);
        return child.get().onExit().join().exitValue();
    }
}
