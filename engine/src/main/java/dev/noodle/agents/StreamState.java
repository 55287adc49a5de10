package dev.noodle.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.agents.Transcript.Entry;
import dev.noodle.agents.jobs.Stopwatch;
import dev.noodle.files.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a provider's stream has shown so far, in terms that all providers share. Its size is bounded. */
final class StreamState {
    static final int MAX_MESSAGE = 256 << 10;

    /** Replies of parallel sub-agents interleave, so more than the last one is remembered. */
    private static final int RECENT_REPLIES = 64;

    private final Consumer<Entry> entries;
    private final Map<String, Long> replies = new LinkedHashMap<>();
    private final StringBuilder message = new StringBuilder();
    private boolean messageOpen;
    private @Nullable String conversation;
    private long counted;
    private Usage total = Usage.NONE;
    private boolean worked;
    private @Nullable SessionEnd alarm;
    private @Nullable SessionEnd verdict;
    private Stopwatch sinceOutageBegan = Stopwatch.start();
    private Duration outage = Duration.ZERO;

    StreamState(Consumer<Entry> entries) {
        this.entries = entries;
    }

    void conversation(JsonNode id) {
        // It becomes an argument of the next session, so it must not look like an option.
        if (id.asText().matches("\\w[\\w-]{0,127}")) {
            conversation = id.asText();
        }
    }

    /** A whole message of the agent's. */
    void said(String text) {
        if (!text.isBlank()) {
            messageOpen = false;
            saying(text);
            messageOpen = false;
        }
    }

    /** A piece of a message, which goes on until a tool is called. */
    void saying(String piece) {
        if (!messageOpen) {
            message.setLength(0);
        }
        messageOpen = true;
        message.append(piece);
        message.delete(0, Math.max(0, message.length() - MAX_MESSAGE));
        work(new Entry(Entry.Kind.MESSAGE, piece));
    }

    /** Shows the argument that says most about the call, where there is one. */
    void called(String tool, JsonNode arguments) {
        String detail = Stream.of("command", "file_path", "path", "pattern", "query", "url")
                .map(arguments::path)
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .findFirst()
                .orElseGet(() -> arguments.isEmpty() ? "" : Json.line(arguments));
        messageOpen = false;
        work(new Entry(Entry.Kind.TOOL_CALL, (tool + " " + detail).strip()));
    }

    private void work(Entry entry) {
        worked = true;
        alarm = null;
        entries.accept(entry);
    }

    void answered(String output, boolean failed) {
        entries.accept(new Entry(failed ? Entry.Kind.ERROR : Entry.Kind.TOOL_RESULT, output));
    }

    /** Trouble that the CLI may yet get over. */
    void warned(String text) {
        entries.accept(new Entry(Entry.Kind.ERROR, text));
    }

    /** A request to the model failed, through an outage or for a reason that shows the service to be there. */
    void requestFailed(String text, boolean byOutage) {
        warned(text);
        if (!byOutage) {
            reached();
            return;
        }
        if (!inOutage()) {
            sinceOutageBegan = Stopwatch.start();
        }
        outage = sinceOutageBegan.elapsed();
        alarm = new SessionEnd(Kind.OUTAGE, text);
    }

    /** The service has answered, so any outage is over. */
    void reached() {
        if (inOutage()) {
            alarm = null;
        }
    }

    boolean inOutage() {
        return alarm != null && alarm.kind() == Kind.OUTAGE;
    }

    /** The time from the first to the latest of the requests that an outage has failed in a row. */
    Duration outage() {
        return inOutage() ? outage : Duration.ZERO;
    }

    /** The tokens of one reply, which may be told several times as it grows. */
    void reply(String id, long tokens) {
        long before = id.isEmpty() ? 0 : replies.getOrDefault(id, 0L);
        counted += Math.max(0, tokens - before);
        replies.put(id, Math.max(before, tokens));
        if (replies.size() > RECENT_REPLIES) {
            replies.remove(replies.keySet().iterator().next());
        }
    }

    /** The CLI's total for the conversation, which includes the sessions that this one resumed. */
    void total(Usage usage) {
        total = usage;
    }

    /** The likely end, unless more work follows. */
    void alarm(SessionEnd likely) {
        alarm = likely;
    }

    /** The final event. A failure that the provider can't explain is put down to the alarm before it. */
    void finished(SessionEnd ending) {
        boolean explained = alarm != null && (ending.kind() == Kind.FAILED || ending.kind() == alarm.kind());
        verdict = alarm != null && explained ? new SessionEnd(alarm.kind(), ending.message(), alarm.resetAt()) : ending;
    }

    /** A new turn after the final event, as when a background task wakes the agent. */
    void reopened() {
        verdict = null;
    }

    @Nullable
    String conversation() {
        return conversation;
    }

    @Nullable
    SessionEnd alarm() {
        return alarm;
    }

    @Nullable
    SessionEnd verdict() {
        return verdict;
    }

    String message() {
        return message.toString();
    }

    /** Whether the model ever answered. */
    boolean worked() {
        return worked;
    }

    /** This session's share, where those that it resumed had used {@code before}. */
    Usage usage(Usage before) {
        Usage share = total.since(before);
        return new Usage(Math.max(counted, share.tokens()), share.usd());
    }

    /** What must outlast the part of the log that it was read from. */
    ObjectNode json() {
        ObjectNode json = Json.object()
                .put("conversation", requireNonNullElse(conversation, ""))
                .put("counted", counted)
                .put("worked", worked)
                .put("message", message());
        json.set("total", total.json());
        return verdict == null ? json : json.set("verdict", verdict.json());
    }

    void restore(JsonNode json) {
        conversation(json.path("conversation"));
        counted = json.path("counted").asLong();
        worked = json.path("worked").asBoolean();
        message.append(json.path("message").asText());
        total = Usage.of(json.path("total"));
        verdict = SessionEnd.of(json.path("verdict")).orElse(null);
    }
}
