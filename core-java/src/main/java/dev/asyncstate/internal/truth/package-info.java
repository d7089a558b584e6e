/**
 * A source of truth: watching its query, fetching, and writing to it in order. It may use {@code
 * keyed}, {@code attempts}, {@code machine} and {@code data}.
 */
@NullMarked
package dev.asyncstate.internal.truth;

import org.jspecify.annotations.NullMarked;
