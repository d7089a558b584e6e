/**
 * The bridge to {@code java.util.concurrent.Flow}, kept apart because Android before 11 lacks it.
 */
@NullMarked
package dev.asyncstate.flow;

import org.jspecify.annotations.NullMarked;
