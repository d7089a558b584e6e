/**
 * Writes that show before the server has confirmed them. It may use {@code keyed} and the rooms
 * below it.
 */
@NullMarked
package dev.asyncstate.internal.writes;

import org.jspecify.annotations.NullMarked;
