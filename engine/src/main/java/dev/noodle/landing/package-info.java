/** Takes finished orders to the target branch: the merge queue, and the commits that it builds. */
@NullMarked
package dev.noodle.landing;

import org.jspecify.annotations.NullMarked;
