package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The order ids that sessions have claimed, as the Go Noodle's tickets do. Such an order waits until its claim ends.
 */
final class OrderIdClaims {
    private final Map<String, ObjectNode> byTarget = new TreeMap<>();

    /** Says whether the event was about a claim. */
    boolean update(String session, JsonNode event) {
        String type = event.path("type").asText();
        JsonNode payload = event.path("payload");
        String target = payload.path("target").asText();
        switch (type) {
            case "ticket_claim", "ticket_progress", "ticket_blocked" -> {
                ObjectNode claim = byTarget.computeIfAbsent(
                        target,
                        key -> Json.object().put("claimed_at", event.path("at").asText()));
                payload.properties().forEach(field -> claim.set(field.getKey(), field.getValue()));
                claim.put("cook_id", session)
                        .put("last_progress", event.path("at").asText())
                        .put("status", type.equals("ticket_blocked") ? "blocked" : "active");
            }
            case "ticket_done", "ticket_release" -> byTarget.remove(target);
            default -> {
                return false;
            }
        }
        return true;
    }

    void ended(String session) {
        byTarget.values().removeIf(claim -> claim.path("cook_id").asText().equals(session));
    }

    Optional<String> holder(String order) {
        return Optional.ofNullable(byTarget.get(order))
                .map(claim -> claim.path("cook_id").asText());
    }

    List<JsonNode> all() {
        return byTarget.values().stream().<JsonNode>map(ObjectNode::deepCopy).toList();
    }
}
