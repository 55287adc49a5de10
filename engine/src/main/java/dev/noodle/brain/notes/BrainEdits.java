package dev.noodle.brain.notes;

import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Edits to the brain, by path from its folder, for the caller to apply to a git tree or to disk. */
public record BrainEdits(Map<String, byte[]> written, Set<String> removed) {

    /** The files as they are after these changes. */
    Map<String, byte[]> applyTo(Map<String, byte[]> files) {
        Map<String, byte[]> after = new TreeMap<>(files);
        after.keySet().removeAll(removed);
        after.putAll(written);
        return after;
    }

    /**
     * A note's bytes after a change to its text, in the same encoding. One that can't be read or saved that way keeps
     * its bytes: upkeep must not keep finished work from landing.
     */
    public static byte[] edit(String path, byte[] bytes, UnaryOperator<String> change) {
        try {
            DecodedText text = DecodedText.decode(bytes, path);
            String changed = change.apply(text.content());
            return changed.equals(text.content()) ? bytes : text.with(changed).bytes();
        } catch (BadInput e) {
            return bytes;
        }
    }
}
