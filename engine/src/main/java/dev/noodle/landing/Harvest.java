package dev.noodle.landing;

import dev.noodle.orders.History;
import dev.noodle.orders.Work;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a session left in git. The fields are those of {@link Report}. */
public record Harvest(
        @Nullable Work work, History.@Nullable PhaseRun phase, List<String> defects, List<String> remarks) {}
