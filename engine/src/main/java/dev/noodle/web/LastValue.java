package dev.noodle.web;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The result of the last costly look, which serves until its key changes. Pages ask for the same thing at each refresh. */
final class LastValue<T> {
    private volatile Map.@Nullable Entry<String, T> last;

    T get(String key, Supplier<T> look) {
        Map.Entry<String, T> known = last;
        if (known == null || !known.getKey().equals(key)) {
            known = Map.entry(key, look.get());
            last = known;
        }
        return known.getValue();
    }
}
