/** Shortcut. */
@NullMarked
package dev.noodle.trackers.shortcut;

import org.jspecify.annotations.NullMarked;
