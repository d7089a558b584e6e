/** The console demo in plain Java: one scene a file. */
@NullMarked
package dev.asyncstate.samples.console;

import org.jspecify.annotations.NullMarked;
