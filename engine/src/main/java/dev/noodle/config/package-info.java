/** Where a project is, and what its {@code .noodle.toml} says. */
@NullMarked
package dev.noodle.config;

import org.jspecify.annotations.NullMarked;
