/** Lands orders by pull request. */
@NullMarked
package dev.noodle.trackers.pulls;

import org.jspecify.annotations.NullMarked;
