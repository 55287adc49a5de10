/** Turns what people do on a tracker into the edits that a person would make here, and reports back. */
@NullMarked
package dev.noodle.trackers.mirror;

import org.jspecify.annotations.NullMarked;
