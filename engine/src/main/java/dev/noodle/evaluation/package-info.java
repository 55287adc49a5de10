/** Improves a skill's prompt by trial: it against one variant, on made-up cases, before a blind judge. */
@NullMarked
package dev.noodle.evaluation;

import org.jspecify.annotations.NullMarked;
