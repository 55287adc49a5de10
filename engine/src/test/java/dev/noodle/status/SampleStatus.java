package dev.noodle.status;

import dev.noodle.orders.Spend;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A status that a test puts together. */
public final class SampleStatus {
    public final List<Status.OrderView> orders = new ArrayList<>();
    public final List<Status.HeldTodo> held = new ArrayList<>();
    public final List<Status.ProviderPause> providers = new ArrayList<>();
    public final List<String> warnings = new ArrayList<>();
    public String loopState = "idle";
    public String summary = "";
    public Spend today = Spend.NONE;

    /** An order that has cost a dollar for each of its sessions. */
    public SampleStatus order(int todo, String state, @Nullable String waitsFor, String reason, int sessions) {
        return order(todo, state, waitsFor, reason, sessions, false);
    }

    public SampleStatus order(
            int todo, String state, @Nullable String waitsFor, String reason, int sessions, boolean retrying) {
        orders.add(new Status.OrderView(
                "todo-" + todo,
                "Task " + todo,
                state,
                reason,
                waitsFor,
                waitsFor != null && waitsFor.matches("review|question|checkpoint|plan"),
                null,
                Integer.toString(todo),
                null,
                null,
                "patch",
                Instant.EPOCH,
                List.of(),
                new Spend(sessions, 0, false),
                0,
                List.of(),
                sessions,
                retrying));
        return this;
    }

    public Status build() {
        return new Status(
                1,
                true,
                "auto",
                loopState,
                summary,
                "main",
                1,
                List.copyOf(orders),
                List.copyOf(held),
                List.of(),
                List.of(),
                List.of(),
                List.copyOf(providers),
                today,
                List.copyOf(warnings));
    }
}
