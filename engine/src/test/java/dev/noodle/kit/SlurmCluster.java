package dev.noodle.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.noodle.Tools;
import dev.noodle.agents.jobs.HelperProgramRun;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A real Slurm with two nodes, in a network namespace. Each daemon also has a process namespace of its own, so that
 * ending it ends all that it started, as a power cut would. Jobs in the partition {@code urgent} pre-empt those in
 * {@code work}, the default.
 */
public final class SlurmCluster implements AutoCloseable {
    public static final List<String> NODES = List.of("node1", "node2");
    public static final int CPUS_PER_NODE = 8;

    private static final String CONTROLLER = "controller";
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Namespace namespace;
    private final Path folder;
    private final Map<String, Process> daemons = new LinkedHashMap<>();

    /** Keeps everything in {@code folder}, whose path must be short enough for a socket. Needs root, or skips. */
    public SlurmCluster(Namespace namespace, Path folder) throws IOException {
        this.namespace = namespace;
        this.folder = Folders.create(folder);
        Tools.require(namespace.privileged(), "Slurm's daemons need root");
        Stream.of("munged", "slurmctld", "slurmd", "bash").forEach(Tools::program);
        for (String client : List.of("sbatch", "squeue", "scancel", "scontrol", "sinfo")) {
            namespace.shim(bin(), client, Tools.program(client));
        }
        configure();
        start(
                "munge",
                "munged",
                "--foreground",
                "--force",
                "--key-file=" + folder.resolve("munge.key"),
                "--socket=" + folder.resolve("munge.sock"),
                "--pid-file=" + folder.resolve("munge.pid"),
                "--seed-file=" + folder.resolve("munge.seed"));
        await().atMost(PATIENCE).until(() -> Files.exists(folder.resolve("munge.sock")));
        startController();
        startNodes();
    }

    private void configure() throws IOException {
        Files.writeString(folder.resolve("munge.key"), UUID.randomUUID().toString());
        Files.setPosixFilePermissions(folder.resolve("munge.key"), PosixFilePermissions.fromString("rw-------"));
        String host = HelperProgramRun.run(List.of("uname", "-n"), Map.of("PATH", "/usr/bin:/bin"))
                .output()
                .replaceFirst("\\..*", "");
        Files.writeString(folder.resolve("slurm.conf"), """
                ClusterName=noodle
                SlurmctldHost=%2$s(127.0.0.1)
                SlurmUser=root
                AuthInfo=socket=%1$s/munge.sock
                StateSaveLocation=%1$s/state
                SlurmdSpoolDir=%1$s/spool-%%n
                SlurmctldPidFile=%1$s/controller.pid
                SlurmdPidFile=%1$s/%%n.pid
                ProctrackType=proctrack/linuxproc
                TaskPlugin=task/none
                MpiDefault=none
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SlurmdParameters=config_overrides
                SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
                PreemptType=preempt/partition_prio
                PreemptMode=CANCEL
                MessageTimeout=3
                ReturnToService=2
                NodeName=node1 NodeHostname=%2$s NodeAddr=127.0.0.1 Port=17001 CPUs=%3$d
                NodeName=node2 NodeHostname=%2$s NodeAddr=127.0.0.1 Port=17002 CPUs=%3$d
                PartitionName=work Nodes=ALL Default=YES State=UP
                PartitionName=urgent Nodes=ALL PriorityTier=9 State=UP
                """.formatted(folder, host, CPUS_PER_NODE));
    }

    private Path bin() {
        return folder.resolve("bin");
    }

    /** An engine's environment, with what it needs to use this cluster, from inside the namespace or outside. */
    public Map<String, String> environment(Map<String, String> base) {
        Map<String, String> environment = new HashMap<>(base);
        environment.put("SLURM_CONF", folder.resolve("slurm.conf").toString());
        environment.put("PATH", bin() + ":" + base.getOrDefault("PATH", "/usr/bin:/bin"));
        return environment;
    }

    /** Runs one of Slurm's programs, which must succeed, and returns its output. */
    public String run(String... command) {
        HelperProgramRun call = HelperProgramRun.run(List.of(command), environment(Map.of()));
        assertThat(call.code()).as(call.errors()).isZero();
        return call.output();
    }

    /** The command lines of all that runs on the nodes. */
    public List<String> processes() {
        return NODES.stream()
                .filter(daemons::containsKey)
                .flatMap(node -> daemons.get(node).descendants())
                .flatMap(process -> process.info().commandLine().stream())
                .toList();
    }

    /** Cuts a node's power. The controller is told, as it would take minutes to notice. */
    public void killNode(String node) {
        stop(node);
        declareDown(node);
    }

    /** Makes the controller give up on a node, whether or not its jobs still run. */
    public void declareDown(String node) {
        run("scontrol", "update", "NodeName=" + node, "State=DOWN", "Reason=lost");
    }

    /** Brings every node into service, also those that were killed. */
    public void startNodes() throws IOException {
        for (String node : NODES) {
            if (!daemons.containsKey(node)) {
                start(node, "slurmd", "-D", "-N", node);
            }
            // This fails for a node that is in service, or that has just come back by itself.
            HelperProgramRun.run(
                    List.of("scontrol", "update", "NodeName=" + node, "State=RESUME"), environment(Map.of()));
        }
        await().atMost(PATIENCE)
                .until(() -> NODES.stream().allMatch(node -> state(node).matches("idle|mixed|allocated")));
    }

    private String state(String node) {
        return run("sinfo", "--noheader", "--partition=work", "--nodes=" + node, "--format=%T");
    }

    /** Shuts the controller down, with its state saved. Running jobs go on. */
    public void stopController() {
        run("scontrol", "shutdown", "controller");
        await().atMost(PATIENCE).until(() -> !Files.exists(folder.resolve("controller.pid")));
        stop(CONTROLLER);
    }

    public void startController() throws IOException {
        start(CONTROLLER, "slurmctld", "-D");
        await().atMost(PATIENCE)
                .until(() -> HelperProgramRun.run(List.of("squeue"), environment(Map.of()))
                        .ok());
    }

    /** The namespace's first process waits on a pipe from this JVM, so no daemon outlives even a killed test. */
    private void start(String name, String... daemon) throws IOException {
        List<String> command = new ArrayList<>(
                List.of("unshare", "--pid", "--fork", "--mount-proc", "bash", "-c", "\"$@\" & read _", name));
        command.addAll(List.of(daemon));
        daemons.put(
                name,
                namespace.start(
                        command,
                        Map.of("SLURM_CONF", folder.resolve("slurm.conf").toString()),
                        folder.resolve(name + ".log")));
    }

    private void stop(String name) {
        Process daemon = daemons.remove(name);
        try {
            daemon.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        await().atMost(PATIENCE).until(() -> !daemon.isAlive());
    }

    @Override
    public void close() {
        List.copyOf(daemons.keySet()).forEach(this::stop);
    }
}
