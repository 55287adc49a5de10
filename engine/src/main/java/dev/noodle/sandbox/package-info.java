/**
 * Turns a command into one that runs in a bubblewrap sandbox. {@link dev.noodle.sandbox.Sandbox} is the way in. Nothing
 * here is loaded while the sandbox is off.
 */
@NullMarked
package dev.noodle.sandbox;

import org.jspecify.annotations.NullMarked;
