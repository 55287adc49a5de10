package dev.noodle.brain.todos;

import dev.noodle.orders.Order;
import java.util.Map;
import java.util.Optional;

/** What an order's todo said when the order last saw it. It is read from the item alone, with no backlog to parse. */
public record OrderedTodo(String id, String title, String details, Map<String, String> markers) {
    public static Optional<OrderedTodo> of(Order order) {
        return Optional.ofNullable(order.assignment().todo()).map(ref -> read(ref.id(), ref.source()));
    }

    public static OrderedTodo of(Todo todo) {
        return read(todo.id(), todo.source());
    }

    /** A number may be used again, so the tickets must agree too, or the titles where one has no ticket. */
    public boolean sameAs(OrderedTodo other) {
        boolean tickets = markers.containsKey(Todo.TICKET) && other.markers.containsKey(Todo.TICKET);
        return id.equals(other.id)
                && (tickets ? marker(Todo.TICKET).equals(other.marker(Todo.TICKET)) : title.equals(other.title));
    }

    static OrderedTodo read(String id, String source) {
        TodoMarkdown item = new TodoMarkdown(source);
        return new OrderedTodo(id, item.title(), item.details(), item.markers());
    }

    public Optional<String> marker(String key) {
        return Optional.ofNullable(markers.get(key));
    }
}
