/** Reads the user's files for the loop, and notices when they change. */
@NullMarked
package dev.noodle.loop.input;

import org.jspecify.annotations.NullMarked;
