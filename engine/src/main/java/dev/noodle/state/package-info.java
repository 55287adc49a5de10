/** What the loop keeps in {@code .noodle}, and how it is found again after a restart. */
@NullMarked
package dev.noodle.state;

import org.jspecify.annotations.NullMarked;
