package dev.noodle.git;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepositoryTest {
    @TempDir
    Path folder;

    @Test
    void aRefThatSeemsGoneForOneReadIsStillThere() {
        for (String answers : List.of("gone tip tip", "tip gone tip tip", "old tip tip")) {
            Iterator<String> reads = List.of(answers.split(" ", -1)).iterator();
            assertThat(Repository.steady(reads::next)).isEqualTo("tip");
        }
    }

    /** JGit looks for new packs only if the folder's time has changed, so putting it back stands in for a race with gc. */
    @Test
    void objectsThatGitHasJustPackedAreFoundEvenIfJgitMissedThePack() throws IOException {
        Map<String, String> environment = Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString());
        Git.in(folder, environment).run("init", "-q");
        Path packs = folder.resolve(".git/objects/pack");
        FileTime old = FileTime.from(Instant.now().minus(Duration.ofHours(1)));
        Files.setLastModifiedTime(packs, old);
        try (Repository repository = Repository.open(folder, environment)) {
            String commit = repository.commitTree(repository.emptyTree(), List.of(), "first");
            for (String ask : List.of("walk", "resolve")) {
                assertThat(repository.resolve("1".repeat(40))).isEmpty();
                String parent = commit;
                commit = repository.commitTree(repository.emptyTree(), List.of(parent), ask);
                repository.git().run("update-ref", "refs/heads/main", commit);
                repository.git().run("gc", "-q");
                Files.setLastModifiedTime(packs, old);

                assertThat(ask.equals("walk") ? repository.mergeBase(commit, parent) : repository.resolve(commit))
                        .contains(ask.equals("walk") ? parent : commit);
            }
        }
    }
}
