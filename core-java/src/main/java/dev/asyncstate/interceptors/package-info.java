/** Ready-made interceptors. */
@NullMarked
package dev.asyncstate.interceptors;

import org.jspecify.annotations.NullMarked;
