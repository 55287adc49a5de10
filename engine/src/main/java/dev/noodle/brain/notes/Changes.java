package dev.noodle.brain.notes;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Edits to the brain, by path from its folder, for the caller to apply to a git tree or to disk. */
public record Changes(Map<String, byte[]> written, Set<String> removed) {
    public boolean isEmpty() {
        return written.isEmpty() && removed.isEmpty();
    }

    /** The files as they are after these changes. */
    public Map<String, byte[]> applyTo(Map<String, byte[]> files) {
        Map<String, byte[]> after = new TreeMap<>(files);
        after.keySet().removeAll(removed);
        after.putAll(written);
        return after;
    }
}
