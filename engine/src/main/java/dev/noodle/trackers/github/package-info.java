/** GitHub's issues and pull requests. */
@NullMarked
package dev.noodle.trackers.github;

import org.jspecify.annotations.NullMarked;
