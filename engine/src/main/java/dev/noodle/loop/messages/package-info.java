/** The typed messages by which every other thread reaches the loop's. */
@NullMarked
package dev.noodle.loop.messages;

import org.jspecify.annotations.NullMarked;
