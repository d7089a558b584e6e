/** Lists that load a page at a time. It may use {@code keyed} and the rooms below it. */
@NullMarked
package dev.asyncstate.internal.paging;

import org.jspecify.annotations.NullMarked;
