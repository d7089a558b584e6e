/**
 * The library and its peers on the same work. Start at {@link dev.asyncstate.benchmarks.Catalogue}.
 */
@NullMarked
package dev.asyncstate.benchmarks;

import org.jspecify.annotations.NullMarked;
