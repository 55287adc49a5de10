/** Outside boards behind one {@link dev.noodle.trackers.Tracker}. Each board has a package of its own. */
@NullMarked
package dev.noodle.trackers;

import org.jspecify.annotations.NullMarked;
