package dev.noodle.notices;

import dev.noodle.files.Json;
import java.util.List;
import java.util.Optional;

/** The user's shell command, which gets one notice as a line of JSON on its standard input. */
record CommandChannel(String command, NoticeProgram program) implements Channel {
    @Override
    public String name() {
        return "command";
    }

    @Override
    public boolean folds() {
        return false;
    }

    @Override
    public Optional<Failure> send(List<Notice> notices) {
        return program.run(
                List.of("/bin/sh", "-c", command),
                Json.line(notices.get(0).json(program.directory().toString())) + "\n");
    }
}
