/** Matches objects by their properties, with queries written as nested maps. */
@NullMarked
package dev.asyncstate.match;

import org.jspecify.annotations.NullMarked;
