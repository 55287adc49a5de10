/** Notion's databases, and their blocks and rich text. */
@NullMarked
package dev.noodle.trackers.notion;

import org.jspecify.annotations.NullMarked;
