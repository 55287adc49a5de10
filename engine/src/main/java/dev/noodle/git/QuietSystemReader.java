package dev.noodle.git;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;

/**
 * Keeps JGit from reading or writing any configuration outside the repository. Left alone, it spends three seconds
 * measuring the file system's clock and saves the result in the user's home.
 */
final class QuietSystemReader extends SystemReader.Delegate {
    private QuietSystemReader(SystemReader system) {
        super(system);
    }

    static synchronized void install() {
        if (!(SystemReader.getInstance() instanceof QuietSystemReader)) {
            // The default checks for collisions in Java, at several times the cost. Git checks what it reads.
            System.setProperty("org.eclipse.jgit.util.sha1.implementation", "jdkNative");
            SystemReader.setInstance(new QuietSystemReader(SystemReader.getInstance()));
        }
    }

    @Override
    public FileBasedConfig openUserConfig(Config parent, FS fs) {
        return new Fixed(parent, fs);
    }

    @Override
    public FileBasedConfig openSystemConfig(Config parent, FS fs) {
        return new Fixed(parent, fs);
    }

    @Override
    public FileBasedConfig openJGitConfig(Config parent, FS fs) {
        return new Fixed(parent, fs);
    }

    private static final class Fixed extends FileBasedConfig {
        Fixed(Config parent, FS fs) {
            super(parent, null, fs);
            setInt("core", null, "compression", 1); // As git does for loose objects.
        }

        @Override
        public void load() {}

        @Override
        public void save() {}

        @Override
        public boolean isOutdated() {
            return false;
        }

        /** Two seconds is the coarsest clock that any file system has, so it is safe on all of them. */
        @Override
        public long getTimeUnit(String section, String subsection, String name, long fallback, TimeUnit unit) {
            if (!section.equals("filesystem")) {
                return super.getTimeUnit(section, subsection, name, fallback, unit);
            }
            return unit.convert(name.equals("timestampResolution") ? Duration.ofSeconds(2) : Duration.ofMillis(10));
        }
    }
}
