/** Locates things in Markdown. Edits splice the source; nothing here renders a document back to text. */
@NullMarked
package dev.noodle.markdown;

import org.jspecify.annotations.NullMarked;
