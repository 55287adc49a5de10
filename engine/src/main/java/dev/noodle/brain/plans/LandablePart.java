package dev.noodle.brain.plans;

import java.util.List;

/**
 * A part of a plan that lands in one go: all that is under a {@code PR N} heading, or else the whole plan as part 1.
 *
 * @param waves its waves in order, without finished phases
 */
public record LandablePart(String number, List<List<Phase>> waves) {}
