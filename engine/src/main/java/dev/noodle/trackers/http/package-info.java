/** The one HTTP client of all trackers: time limits, retries, rate limits, caching, paging and the token. */
@NullMarked
package dev.noodle.trackers.http;

import org.jspecify.annotations.NullMarked;
