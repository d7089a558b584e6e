/** Reads a cache from its storage, and writes behind it. It may use {@code data}. */
@NullMarked
package dev.asyncstate.internal.storage;

import org.jspecify.annotations.NullMarked;
