/** What the loop is doing and why, as the command line and the page show it. */
@NullMarked
package dev.noodle.status;

import org.jspecify.annotations.NullMarked;
