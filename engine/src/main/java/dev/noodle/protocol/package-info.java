/** The five files that record an order: context, plan, progress, verification and handoff. */
@NullMarked
package dev.noodle.protocol;

import org.jspecify.annotations.NullMarked;
