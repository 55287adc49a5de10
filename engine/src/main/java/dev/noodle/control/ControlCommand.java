package dev.noodle.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;

/** One line of {@code control.ndjson}. The command line and the page make these, and the loop carries them out. */
public sealed interface ControlCommand {
    ObjectNode json();

    /** {@code fields} are those that the action takes, such as {@code value}. */
    record ForLoop(ControlAction.OnLoop action, ObjectNode fields) implements ControlCommand {
        @Override
        public ObjectNode json() {
            return fields.deepCopy().put("action", action.word());
        }

        public String value() {
            return fields.path("value").asText();
        }
    }

    /** {@code order} is an order's id, a todo's number or, for some actions, a session's id. */
    record ForOrder(ControlAction.OnOrder action, String order, ObjectNode fields) implements ControlCommand {
        @Override
        public ObjectNode json() {
            return fields.deepCopy().put("action", action.word()).put("order_id", order);
        }

        public String value() {
            return fields.path("value").asText();
        }

        public String message() {
            return fields.path("prompt").asText();
        }

        public ForOrder withValue(String value) {
            return new ForOrder(action, order, fields.deepCopy().put("value", value));
        }

        public ForOrder withMessage(String message) {
            return new ForOrder(action, order, fields.deepCopy().put("prompt", message));
        }
    }

    static ForLoop of(ControlAction.OnLoop action) {
        return new ForLoop(action, Json.object());
    }

    static ForOrder of(ControlAction.OnOrder action, String order) {
        return new ForOrder(action, order, Json.object());
    }

    /** An unknown action is a {@link BadInput}. */
    static ControlCommand parse(ObjectNode line) {
        String word = line.path("action").asText();
        ControlAction action =
                ControlAction.of(word).orElseThrow(() -> new BadInput("There is no action \"" + word + "\"."));
        if (action instanceof ControlAction.OnOrder onOrder) {
            String order = line.path("order_id").asText(line.path("target").asText());
            return new ForOrder(
                    onOrder,
                    onOrder == ControlAction.OnOrder.STOP ? line.path("name").asText(order) : order,
                    line);
        }
        return new ForLoop((ControlAction.OnLoop) action, line);
    }
}
