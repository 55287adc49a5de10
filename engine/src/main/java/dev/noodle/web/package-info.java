/** The web page and its JSON routes. It reads what the loop publishes, and acts as the command line does. */
@NullMarked
package dev.noodle.web;

import org.jspecify.annotations.NullMarked;
