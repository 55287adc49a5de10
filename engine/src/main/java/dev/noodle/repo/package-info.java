/** The project as git has it: its paths, branches, diffs and merges. Nothing here needs a checkout. */
@NullMarked
package dev.noodle.repo;

import org.jspecify.annotations.NullMarked;
