/** Reads, checks, approves and archives plans, and turns briefs into todos. Paths are from the brain folder. */
@NullMarked
package dev.noodle.brain.plans;

import org.jspecify.annotations.NullMarked;
