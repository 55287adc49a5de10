package dev.noodle.web;

import dev.noodle.status.Need;
import dev.noodle.status.Needs;
import dev.noodle.status.Status;
import java.util.List;

/**
 * A {@link Need} as the page and its snapshot show it.
 *
 * @param kind the word of a {@link Need.Kind}
 */
public record AttentionItem(String kind, String id, String title, String reason, String page) {

    static List<AttentionItem> all(PageData data, Status status) {
        return Needs.of(status, data.config(), data::backlog, data::plans).stream()
                .map(need ->
                        new AttentionItem(need.kind().word(), need.id(), need.title(), need.reason(), pageOf(need)))
                .toList();
    }

    /** The path of the page on which a person deals with it. */
    public static String pageOf(Need need) {
        Status.OrderView order = need.order();
        if (order != null && order.id().equals(need.id())) {
            return need.kind() == Need.Kind.PLAN && order.plan() != null
                    ? PageLinks.plan(order.plan())
                    : PageLinks.order(order);
        }
        return switch (need.kind()) {
            case APPROVAL -> PageLinks.plan(need.id());
            case FAILED, BLOCKED -> PageLinks.todo(need.id());
            default -> "/";
        };
    }

    String label() {
        return switch (kind) {
            case "approval", "plan" -> "plan";
            case "obstructed" -> "waits to land";
            case "start" -> "ready";
            case "red" -> "red gates";
            case "setup" -> "can't start";
            default -> kind;
        };
    }

    String tone() {
        return List.of("failed", "blocked", "stalled", "provider", "red").contains(kind) ? "bad" : "ask";
    }
}
