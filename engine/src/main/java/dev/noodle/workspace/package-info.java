/** An order's worktrees: their setup, the work that is collected from them, their gates and their removal. */
@NullMarked
package dev.noodle.workspace;

import org.jspecify.annotations.NullMarked;
