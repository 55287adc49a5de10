/** Rich text between Markdown and the boards' own formats. */
@NullMarked
package dev.noodle.trackers.text;

import org.jspecify.annotations.NullMarked;
