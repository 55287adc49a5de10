package dev.noodle.status;

import dev.noodle.orders.Spend;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the loop is doing and why. It is {@code .noodle/status.json}, {@code noodle status --json} and the web page's
 * snapshot, so its fields are released names.
 *
 * @param loopState {@code running}, {@code idle}, {@code paused} or {@code stopped}
 * @param summary one sentence on what is going on, or why nothing is
 * @param orders those that have not landed, with the todos that are next in line
 * @param held open todos that may not have an order now
 * @param kept cancelled and blocked orders, whose branches are kept
 * @param active the ids of the orders that have a session
 * @param landed the latest landings of this run, newest first
 */
public record Status(
        int format,
        boolean running,
        String mode,
        String loopState,
        String summary,
        String target,
        int maxConcurrency,
        List<OrderView> orders,
        List<HeldTodo> held,
        List<OrderView> kept,
        List<String> active,
        List<Landing> landed,
        List<ProviderPause> providers,
        Spend today,
        List<String> warnings) {

    public static final String FILE = "status.json";

    /**
     * One order.
     *
     * @param waitsFor the lower-case {@link Hold.Kind}, if it is held
     * @param reviewable whether {@code noodle review} has something to decide about it
     * @param next what a person can do about it
     * @param patch names the work as it is now, for an accept to refer to
     * @param sessions how many of its sessions have ended
     * @param retrying whether it only waits out a short delay before it is tried again
     */
    public record OrderView(
            String id,
            String title,
            String state,
            String reason,
            @Nullable String waitsFor,
            boolean reviewable,
            @Nullable String next,
            @Nullable String todo,
            @Nullable String plan,
            @Nullable String branch,
            @Nullable String patch,
            @Nullable Instant created,
            List<StageView> stages,
            Spend spent,
            int attempts,
            List<FindingView> findings,
            int sessions,
            boolean retrying) {}

    /** {@code session}, {@code provider}, {@code started}, {@code activity} and the {@code tokens} so far are set while it runs. */
    public record StageView(
            String label,
            int group,
            String status,
            @Nullable String phase,
            @Nullable String session,
            @Nullable String provider,
            @Nullable Instant started,
            @Nullable String activity,
            @Nullable Long tokens) {}

    /** Something that the engine noticed in an order's work. {@code path} is empty where it is about no file. */
    public record FindingView(String kind, String path, String text) {}

    public record HeldTodo(String id, String title, String reason) {}

    public record Landing(String id, String title, Instant at, Spend spent) {}

    /** {@code until} is null where a person has to act. */
    public record ProviderPause(
            String provider, String reason, @Nullable Instant until) {}
}
