/** A backlog behind the project's own scripts: {@code sync}, {@code done}, {@code add} and {@code edit}. */
@NullMarked
package dev.noodle.trackers.scripts;

import org.jspecify.annotations.NullMarked;
