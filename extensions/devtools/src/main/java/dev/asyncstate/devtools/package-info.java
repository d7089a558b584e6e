/** A live web page for a registry. Start at {@link dev.asyncstate.devtools.Devtools}. */
@NullMarked
package dev.asyncstate.devtools;

import org.jspecify.annotations.NullMarked;
