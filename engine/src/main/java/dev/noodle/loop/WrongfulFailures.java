package dev.noodle.loop;

import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.brain.todos.TodoMatch;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Takes up again the orders that used up their attempts on a gate, before another order showed the target to be red. */
final class WrongfulFailures {
    private final LiveOrders live;
    private final BacklogEditor editor;
    private final Set<String> untagged = new HashSet<>();

    WrongfulFailures(LiveOrders live, BacklogEditor editor) {
        this.live = live;
        this.editor = editor;
    }

    void run() {
        List<Order> wronged =
                live.all().stream().filter(Order::failedForRedTarget).toList();
        untagged.retainAll(wronged.stream().map(Order::id).toList());
        for (Order order : wronged) {
            OrderBrief.TodoRef todo = order.assignment().todo();
            if (todo == null) {
                live.apply(order.id(), new Event.Retry());
            } else if (untagged.add(order.id())) {
                // For a todo the tag is the state: once it is gone, the order comes back as after a hand edit.
                editor.edit(backlog -> TodoMatch.follow(todo.id(), todo.text(), backlog, backlog)
                        .map(found -> TodoEdits.removeTag(backlog, found.id(), Todo.FAILED))
                        .orElse(backlog));
            }
        }
    }
}
