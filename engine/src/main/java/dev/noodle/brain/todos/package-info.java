/** The backlog: reading it, editing it in place, and merging it item by item. All of it is pure, over decoded text. */
@NullMarked
package dev.noodle.brain.todos;

import org.jspecify.annotations.NullMarked;
