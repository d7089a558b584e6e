/** Virtual time, a state recorder and a storage kit, for testing code that uses sources. */
@NullMarked
package dev.asyncstate.testing;

import org.jspecify.annotations.NullMarked;
