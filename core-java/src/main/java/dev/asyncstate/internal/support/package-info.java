/**
 * Small tools that know nothing of sources: checks, errors, durations, an ordered set and a lazy
 * value. It may use no other room.
 */
@NullMarked
package dev.asyncstate.internal.support;

import org.jspecify.annotations.NullMarked;
