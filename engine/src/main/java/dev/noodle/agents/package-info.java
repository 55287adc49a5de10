/**
 * Runs agents and shell commands, and reads what they print. {@link dev.noodle.agents.Sessions} is the way in. A
 * {@code Provider} knows one CLI; the package {@code jobs} knows where things run. Nothing here knows of orders.
 */
@NullMarked
package dev.noodle.agents;

import org.jspecify.annotations.NullMarked;
