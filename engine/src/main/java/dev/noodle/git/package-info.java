/**
 * Git. The {@code git} program makes every commit and moves every ref, index and working file. JGit reads, and
 * stores the blobs and trees that the engine composes in memory.
 */
@NullMarked
package dev.noodle.git;

import org.jspecify.annotations.NullMarked;
