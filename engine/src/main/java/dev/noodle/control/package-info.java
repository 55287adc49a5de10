/** How other processes reach the loop: its lock, its commands and its inboxes. */
@NullMarked
package dev.noodle.control;

import org.jspecify.annotations.NullMarked;
