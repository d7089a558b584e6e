/** Busy sources to look at in the devtools page. */
@NullMarked
package dev.asyncstate.samples.devtools;

import org.jspecify.annotations.NullMarked;
