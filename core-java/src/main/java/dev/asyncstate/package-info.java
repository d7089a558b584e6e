/** Asynchronous work as observable state. Start at {@link dev.asyncstate.Source}. */
@NullMarked
package dev.asyncstate;

import org.jspecify.annotations.NullMarked;
