/** The engine. One thread owns all state; readers, workers and the merge queue send it messages. */
@NullMarked
package dev.noodle.loop;

import org.jspecify.annotations.NullMarked;
