/** The user's own checkout, which the engine reads and moves without touching their edits. */
@NullMarked
package dev.noodle.checkout;

import org.jspecify.annotations.NullMarked;
