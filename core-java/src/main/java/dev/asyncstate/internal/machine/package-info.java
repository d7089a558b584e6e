/**
 * The state machine: runs, their outcomes, and the seams at which options plug in. It knows no
 * cache, lane or write by name. It may use {@code delivery}, and of {@code data} the keyed {@code
 * Value} alone.
 */
@NullMarked
package dev.asyncstate.internal.machine;

import org.jspecify.annotations.NullMarked;
