/** Rich text between Markdown and the trackers' own formats. */
@NullMarked
package dev.noodle.trackers.text;

import org.jspecify.annotations.NullMarked;
