/** Gets a project ready for the loop: the starter files, the demo, and the checks of {@code noodle doctor}. */
@NullMarked
package dev.noodle.setup;

import org.jspecify.annotations.NullMarked;
