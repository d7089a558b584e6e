/**
 * Keys and their records: the confirmed value, its age, its layers, the calls under way and who
 * shows it. It may use {@code delivery}.
 */
@NullMarked
package dev.asyncstate.internal.data;

import org.jspecify.annotations.NullMarked;
