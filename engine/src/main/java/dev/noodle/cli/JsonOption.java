package dev.noodle.cli;

import picocli.CommandLine.Option;

/** The {@code --json} that every listing takes. */
final class JsonOption {
    @Option(names = "--json", description = "Print JSON.")
    boolean wanted;
}
