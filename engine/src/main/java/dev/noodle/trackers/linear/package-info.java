/** Linear. */
@NullMarked
package dev.noodle.trackers.linear;

import org.jspecify.annotations.NullMarked;
