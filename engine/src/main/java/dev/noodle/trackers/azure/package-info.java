/** Azure DevOps' work items, and their HTML. */
@NullMarked
package dev.noodle.trackers.azure;

import org.jspecify.annotations.NullMarked;
