/** What should run next, and what its agents are told: todos, plans, proposals and triggers become orders here. */
@NullMarked
package dev.noodle.schedule;

import org.jspecify.annotations.NullMarked;
