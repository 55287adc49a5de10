/** Reads an order's commits for what should not land unseen. It needs no model and no worktree. */
@NullMarked
package dev.noodle.guard;

import org.jspecify.annotations.NullMarked;
