/** Carries out the orders' effects on worker threads. */
@NullMarked
package dev.noodle.loop.effects;

import org.jspecify.annotations.NullMarked;
