package dev.noodle.web;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.git.Repository;
import dev.noodle.status.Status;
import java.util.function.Supplier;

/** What a page is served from: a loop in this process, or the files of one that is elsewhere or stopped. */
public record PageSource(Project project, Repository repository, Supplier<Config> config, Supplier<Status> status) {}
