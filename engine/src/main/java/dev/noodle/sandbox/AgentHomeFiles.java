package dev.noodle.sandbox;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What an agent program keeps in the home. It may write there to renew its sign-in and save its
 * conversations, but not the parts that would run something outside. All names are from that folder.
 *
 * @param signIn the file with its sign-in, which is hidden from all other programs
 * @param kept the folders in which what it writes lasts, or "." for all
 * @param settings files and folders that stay read-only. A folder's name ends in a slash, and it is made if it is missing
 * @param blanks what to make a missing file of settings or copies with, so that the sandbox can't make it
 * @param copies files that it must write, and gets a private copy of
 * @param credentials those that it needs to reach its model
 */
public record AgentHomeFiles(
        Path folder,
        String signIn,
        List<String> kept,
        List<String> settings,
        Map<String, String> blanks,
        List<String> copies,
        Set<KnownCredential> credentials) {}
