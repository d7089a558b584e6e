/**
 * One call of a producer or an interceptor, with its context and hooks. It may use {@code machine}.
 */
@NullMarked
package dev.asyncstate.internal.attempts;

import org.jspecify.annotations.NullMarked;
