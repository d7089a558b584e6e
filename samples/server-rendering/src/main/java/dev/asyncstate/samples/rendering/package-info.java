/** Renders a snapshot into a page, and hydrates a client from it. */
@NullMarked
package dev.asyncstate.samples.rendering;

import org.jspecify.annotations.NullMarked;
