/** Finds and reads skills, and says when the ones with a schedule are due. */
@NullMarked
package dev.noodle.skills;

import org.jspecify.annotations.NullMarked;
