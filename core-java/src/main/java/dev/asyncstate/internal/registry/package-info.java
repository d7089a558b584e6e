/**
 * Groups of sources: their directory, their activity and their snapshots. It may use {@code keyed}
 * and the rooms below it.
 */
@NullMarked
package dev.asyncstate.internal.registry;

import org.jspecify.annotations.NullMarked;
