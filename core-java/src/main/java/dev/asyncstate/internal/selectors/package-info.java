/** States that are derived from other states. It may use {@code machine} and the rooms below it. */
@NullMarked
package dev.asyncstate.internal.selectors;

import org.jspecify.annotations.NullMarked;
