/** Keeps caches in one SQLite file. */
@NullMarked
package dev.asyncstate.sqlite;

import org.jspecify.annotations.NullMarked;
