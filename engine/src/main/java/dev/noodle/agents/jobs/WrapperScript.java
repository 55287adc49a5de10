package dev.noodle.agents.jobs;

import static java.util.stream.Collectors.joining;

import dev.noodle.files.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The shell script that every job runs under. It uses only builtins, so it costs one process. */
final class WrapperScript {
    /** The variables have a prefix because assigning to one that the user exported would change it for the job. */
    private static final String CLAIM = """
            noodle_token=$1 noodle_stop=$2 noodle_directory=$3 noodle_in=$4 noodle_out=$5 noodle_err=$6
            shift 6
            noodle_note=
            trap 'noodle_note=" interrupted"' TERM INT HUP
            set -C
            echo $$ >"$noodle_token/started" || exit 125
            set +C
            """;

    private static final String RUN = """
            if [ -e "$noodle_stop" ]; then
              noodle_code=143
            else
              (cd "$noodle_directory" && exec "$@") <"$noodle_in" >>"$noodle_out" 2>>"$noodle_err"
              noodle_code=$?
            fi
            """;

    /**
     * A cluster signals a job's processes one by one, so a command that exits 0 on TERM can be gone before this
     * script has had its own signal. Without the pause, that would be recorded as a success.
     */
    private static final String LINGER = "[ $noodle_code != 0 ] || command -p sleep 1\n";

    private static final String RECORD = """
            [ -e "$noodle_stop" ] && noodle_note=" interrupted"
            trap '' TERM
            echo "$noodle_code$noodle_note" >"$noodle_token/exit"
            kill -s TERM -- -$$
            exit $noodle_code
            """;

    /**
     * Stands in for the engine on a machine that it can't signal. It also ends a job on a node that the cluster
     * has given up on, before that job can disturb its own rerun.
     */
    private static final String GUARD = """
            (
              trap '' TERM
              while kill -0 $$ && [ -d "$noodle_token" ] && [ ! -e "$noodle_stop" ]; do command -p sleep 1; done
              if kill -0 $$; then kill -s TERM -- -$$; command -p sleep %d; fi
              kill -s KILL -- -$$
            ) &
            """.formatted(ProcessTree.GRACE.toSeconds());

    private WrapperScript() {}

    static List<String> command(JobSpec spec, LaunchToken token) {
        List<String> words = new ArrayList<>(List.of("/bin/sh", "-c", CLAIM + RUN + RECORD, "noodle"));
        words.addAll(arguments(spec, token));
        return words;
    }

    /** A script for another machine. It holds the command and paths, and none of the environment. */
    static String remoteScript(JobSpec spec, LaunchToken token) {
        return arguments(spec, token).stream().map(Programs::quoted).collect(joining(" ", "#!/bin/sh\nset -- ", "\n"))
                + CLAIM
                + GUARD
                + RUN
                + LINGER
                + RECORD;
    }

    private static List<String> arguments(JobSpec spec, LaunchToken token) {
        Path output = BoundedLog.output(spec.folder()).path();
        Stream<Path> paths = Stream.of(
                token.path(),
                spec.folder().resolve(LaunchToken.STOP),
                spec.directory(),
                spec.input(),
                output,
                spec.combined() ? output : BoundedLog.errors(spec.folder()).path());
        return Stream.concat(paths.map(path -> path.toAbsolutePath().toString()), spec.command().stream())
                .toList();
    }
}
