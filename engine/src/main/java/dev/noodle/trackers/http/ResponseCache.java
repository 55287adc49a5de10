package dev.noodle.trackers.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Keeps the most recently used values, up to a total size in characters. */
public final class ResponseCache<V> {
    private final Map<String, V> values = new LinkedHashMap<>(16, 0.75f, true);
    private final ToIntFunction<V> size;
    private final int limit;
    private long total;

    public ResponseCache(int limit, ToIntFunction<V> size) {
        this.limit = limit;
        this.size = size;
    }

    public synchronized Optional<V> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public synchronized void put(String key, V value) {
        remove(key);
        values.put(key, value);
        total += key.length() + size.applyAsInt(value);
        while (total > limit) {
            remove(values.keySet().iterator().next());
        }
    }

    synchronized void remove(String key) {
        V value = values.remove(key);
        if (value != null) {
            total -= key.length() + size.applyAsInt(value);
        }
    }
}
