package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.files.AtomicFiles;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(strings = {"", "[author]\nemail = other@example.invalid\n", "[i18n]\ncommitEncoding = ISO-8859-1\n"})
    void aCommitIsTheVeryOneThatGitWouldMake(String settings) {
        Map<String, String> environment =
                Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString(), "TZ", "XST-5:30");
        AtomicFiles.write(
                folder.resolve(".gitconfig"),
                "[user]\nname = \" Tést <x>, \"\nemail = test@example.invalid\n" + settings);
        Git.in(folder, environment).run("init", "-q");
        try (Repository repository = Repository.open(folder, environment)) {
            Tree tree = repository.emptyTree().with("a/b.txt", new byte[] {1});
            String one = repository.commitTree(tree, List.of(), "one");
            String other = repository.commitTree(tree, List.of(), "other\n");
            String message = "Größe $(x)\n\n# not a comment\n\n\nKey: value  ";

            String made = repository.commitTree(tree, List.of(one, other, one), message);

            String date = repository.git().run("log", "-1", "--format=@%ct +0530", made);
            assertThat(made)
                    .isEqualTo(repository
                            .git()
                            .with(Map.of("GIT_AUTHOR_DATE", date, "GIT_COMMITTER_DATE", date))
                            .feed(message, "commit-tree", tree.id(), "-p", one, "-p", other));
            assertThatThrownBy(() -> repository.commitTree(tree, List.of("1".repeat(40)), "orphan"))
                    .isInstanceOf(GitFailure.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[core]\nfsync = all\n"})
    void gitReadsAStoredObjectAndDoesNotPruneOneThatWasStoredAgain(String settings) {
        Map<String, String> environment = Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString());
        AtomicFiles.write(folder.resolve(".gitconfig"), settings);
        Git git = Git.in(folder, environment);
        git.run("init", "-q");
        try (Repository repository = Repository.open(folder, environment)) {
            String text = "Größe\n".repeat(10_000) + "end";
            String tree = repository.emptyTree().with("a", text.getBytes(UTF_8)).id();
            for (String id : List.of(tree, git.run("rev-parse", tree + ":a"))) {
                Path file = folder.resolve(".git/objects/" + id.substring(0, 2) + "/" + id.substring(2));
                assertThat(AtomicFiles.readOnly(file)).isTrue();
                assertThat(file.toFile().setLastModified(0)).isTrue();
            }

            assertThat(repository.emptyTree().with("a", text.getBytes(UTF_8)).id())
                    .isEqualTo(tree);
            git.run("prune", "--expire=1.day.ago");

            assertThat(git.run("cat-file", "blob", tree + ":a")).isEqualTo(text);
            git.run("fsck", "--strict");
            assertThat(git.run("count-objects", "-v")).contains("count: 2", "garbage: 0");
        }
    }
}
