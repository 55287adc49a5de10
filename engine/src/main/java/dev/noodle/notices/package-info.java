/** Tells a person who is away what waits for them: by a command, a webhook or the desktop. */
@NullMarked
package dev.noodle.notices;

import org.jspecify.annotations.NullMarked;
