/** An order's way through git: its worktrees, its gates, the merge queue, and the user's checkout at the end. */
@NullMarked
package dev.noodle.landing;

import org.jspecify.annotations.NullMarked;
