/** Jira Cloud, and its document format. */
@NullMarked
package dev.noodle.trackers.jira;

import org.jspecify.annotations.NullMarked;
