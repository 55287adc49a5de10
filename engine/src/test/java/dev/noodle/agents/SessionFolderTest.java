package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.schedule.SampleProject;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A session outlives the engine that started it, so what a released engine wrote of it must keep its names. */
class SessionFolderTest {
    @TempDir
    Path path;

    @Test
    void aReleasedLaunchIsReadAndWrittenAgainWhole() {
        JsonNode released = SampleProject.json("""
                {'id':'s','provider':'claude','model':'m','run':'make','directory':'/w','skill_folder':'/skill',
                 'read_only':true,'runtime':'slurm','resume_session':'r','budget_usd':1.5,'budget_tokens':9,
                 'cli':'claude','variables':{'A':'b'},'writable':['/git'],'resumed':{'tokens':7,'usd':0.5,'id':'c'}}""");
        SessionFolder folder = new SessionFolder(path);
        folder.write("session.json", released);

        folder.write(folder.launch().orElseThrow());

        holdsAll(folder.read("session.json").orElseThrow(), released);
    }

    @Test
    void aReleasedOutcomeIsReadAndWrittenAgainWhole() {
        JsonNode released = SampleProject.json("""
                {'kind':'USAGE_LIMIT','message':'Later.','reset_at':1800000000,'millis':1200,'tokens':7,'usd':0.5,
                 'conversation':{'tokens':9,'usd':0.75,'id':'c'}}""");
        SessionFolder folder = new SessionFolder(path);
        folder.write("result.json", released);

        folder.write(folder.outcome().orElseThrow());

        holdsAll(folder.read("result.json").orElseThrow(), released);
    }

    private static void holdsAll(JsonNode written, JsonNode released) {
        released.forEachEntry((key, value) -> {
            if (value.isObject()) {
                holdsAll(written.path(key), value);
            } else {
                assertThat(written.path(key).toString()).as(key).isEqualTo(value.toString());
            }
        });
    }
}
