package dev.noodle.sandbox;

import dev.noodle.files.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code bwrap} program: how it is called, and what to do where it fails. */
public final class Bubblewrap {
    private Bubblewrap() {}

    /** A command that succeeds only where the sandbox works. Finding the program says nothing of that. */
    public static List<String> probe(Map<String, String> environment) {
        Mounts mounts = new Mounts();
        mounts.blank(Path.of("/run"));
        return command(
                mounts,
                true,
                Path.of("/"),
                Path.of("/dev/null"),
                List.of("/bin/sh", "-c", "echo it works"),
                environment);
    }

    /** What to install or allow, given what the {@link #probe} printed. */
    public static String cure(String printed, Map<String, String> environment) {
        if (!System.getProperty("os.name").equals("Linux")) {
            return "It needs Linux; there is none for " + System.getProperty("os.name") + " yet.";
        }
        if (find(environment).isEmpty()) {
            return "Install bubblewrap, as with: sudo apt install bubblewrap";
        }
        String said = "It said: " + printed.lines().findFirst().orElse("nothing") + ". ";
        if (printed.contains("default-signal")) {
            return said + "Install GNU coreutils 8.31 or newer.";
        }
        return said + "Allow user namespaces: on Ubuntu by an AppArmor profile for bwrap, elsewhere by the sysctls"
                + " user.max_user_namespaces and kernel.unprivileged_userns_clone, and in a container by its seccomp profile.";
    }

    private static Optional<String> find(Map<String, String> environment) {
        return Programs.find("bwrap", Path.of("/"), environment).map(Path::toString);
    }

    /**
     * Bubblewrap would answer a TERM by killing the command at once, so it ignores that signal, and the command gets its
     * own.
     *
     * @param status gets the command's exit code, if the sandbox came up
     * @param environment the engine's own, since a job's PATH may lead into its worktree
     */
    static List<String> command(
            Mounts mounts,
            boolean network,
            Path directory,
            Path status,
            List<String> command,
            Map<String, String> environment) {
        String line = "trap '' TERM; exec \"$@\" 3>" + Programs.quoted(status.toString()) + mounts.redirections();
        List<String> words = new ArrayList<>(List.of("/bin/sh", "-c", line, "sandbox"));
        words.add(find(environment).orElse("/usr/bin/bwrap"));
        words.addAll(List.of("--unshare-all", "--cap-drop", "ALL", "--die-with-parent", "--json-status-fd", "3"));
        if (network) {
            words.add("--share-net");
        }
        if (Programs.detaching(Path.of("/"), environment).isEmpty()) {
            words.add("--new-session"); // Otherwise its job has left the terminal, and is signalled as a group.
        }
        words.addAll(mounts.arguments());
        words.addAll(List.of("--chdir", directory.toString(), "--"));
        words.addAll(List.of("/usr/bin/env", "--default-signal=TERM", "/bin/sh", "-c", "exec \"$@\"", "sh"));
        words.addAll(command);
        return words;
    }
}
