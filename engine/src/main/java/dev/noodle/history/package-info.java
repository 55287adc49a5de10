/** What the target branch's history says of past orders and plans. */
@NullMarked
package dev.noodle.history;

import org.jspecify.annotations.NullMarked;
