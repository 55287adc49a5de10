/** What the loop tells those who listen: the terminal, the event log, triggers, the scheduler and trackers. */
@NullMarked
package dev.noodle.events;

import org.jspecify.annotations.NullMarked;
