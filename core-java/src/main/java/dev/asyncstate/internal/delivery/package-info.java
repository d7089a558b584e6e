/** The lock, ordered delivery to subscribers, and timers. It may use {@code support}. */
@NullMarked
package dev.asyncstate.internal.delivery;

import org.jspecify.annotations.NullMarked;
