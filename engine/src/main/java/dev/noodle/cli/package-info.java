/** The command line: it reads what the user typed, calls down, and shows the result. Only this package prints or exits. */
@NullMarked
package dev.noodle.cli;

import org.jspecify.annotations.NullMarked;
