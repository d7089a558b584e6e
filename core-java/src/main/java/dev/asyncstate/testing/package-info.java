/** Virtual time and a state recorder, for testing code that uses sources. */
@NullMarked
package dev.asyncstate.testing;

import org.jspecify.annotations.NullMarked;
