/** Reading and replacing files, however people saved them. */
@NullMarked
package dev.noodle.files;

import org.jspecify.annotations.NullMarked;
