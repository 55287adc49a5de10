/** The brain as linked notes: their links, upkeep and search, the principles, and the notes on failures. */
@NullMarked
package dev.noodle.brain.notes;

import org.jspecify.annotations.NullMarked;
