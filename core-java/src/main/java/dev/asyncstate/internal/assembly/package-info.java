/** Turns options into units, and so fixes their order. It may use every other room. */
@NullMarked
package dev.asyncstate.internal.assembly;

import org.jspecify.annotations.NullMarked;
