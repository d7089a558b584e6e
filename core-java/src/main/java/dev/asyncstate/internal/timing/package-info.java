/**
 * When runs start, repeat and show: gates, retry, timeout, pending display, polling and lifetime.
 * It may use {@code machine}.
 */
@NullMarked
package dev.asyncstate.internal.timing;

import org.jspecify.annotations.NullMarked;
