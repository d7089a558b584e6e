/** Stores cached values as JSON, with Jackson. */
@NullMarked
package dev.asyncstate.jackson;

import org.jspecify.annotations.NullMarked;
