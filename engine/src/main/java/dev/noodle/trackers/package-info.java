/** Issue trackers behind one {@link dev.noodle.trackers.Tracker}. Each tracker has a package of its own. */
@NullMarked
package dev.noodle.trackers;

import org.jspecify.annotations.NullMarked;
