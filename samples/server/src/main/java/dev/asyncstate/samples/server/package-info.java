/** A world-clock service on loopback, with adjustable faults, and a plain HTTP client for it. */
@NullMarked
package dev.asyncstate.samples.server;

import org.jspecify.annotations.NullMarked;
