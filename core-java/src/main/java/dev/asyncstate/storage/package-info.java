/** Where a cache keeps its entries between restarts. */
@NullMarked
package dev.asyncstate.storage;

import org.jspecify.annotations.NullMarked;
