/**
 * Ties machines to records: hits, shared calls, lanes, bound sources and invalidation. It may use
 * {@code machine} and {@code data}.
 */
@NullMarked
package dev.asyncstate.internal.keyed;

import org.jspecify.annotations.NullMarked;
