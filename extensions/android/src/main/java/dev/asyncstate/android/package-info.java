/** Signals, storage, saved arguments and lifecycles on Android, from API 26. */
@NullMarked
package dev.asyncstate.android;

import org.jspecify.annotations.NullMarked;
