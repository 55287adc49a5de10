/** The one HTTP client of all boards: time limits, retries, rate limits, caching, paging and the token. */
@NullMarked
package dev.noodle.trackers.http;

import org.jspecify.annotations.NullMarked;
