package dev.noodle.repo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.git.Git;
import org.junit.jupiter.api.Test;

class DiffsTest extends ProjectFixture {
    @Test
    void aLookAtARunningSessionsFilesRunsNothingThatARepositoryInsideThemNames() {
        TestProject p = project(1, "").commit();
        p.sh(
                "git init -q inner; cd inner; echo a >a; echo '* filter=mark' >.gitattributes; git add .; git commit -qm inner; cd ..; git add inner; git commit -qm outer;"
                        + " git -C inner config filter.mark.clean 'touch " + p.control
                        + "/ran; cat'; echo b >inner/a; echo new >new.txt");

        String patch = Diffs.ofWorkingFiles(Git.in(p.directory, p.environment), "HEAD", ":(top,exclude).protocols");

        assertThat(patch).contains("+++ b/new.txt");
        assertThat(p.control.resolve("ran")).doesNotExist();
        assertThat(p.git("status", "--porcelain")).contains("?? new.txt");
        assertThat(p.control.resolve("ran"))
                .as("what an ordinary git command does there")
                .exists();
    }
}
