/** Orders and the rules that move them, as one pure function. Nothing here does I/O or reads a clock. */
@NullMarked
package dev.noodle.orders;

import org.jspecify.annotations.NullMarked;
