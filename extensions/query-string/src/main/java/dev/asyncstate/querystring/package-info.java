/** Binds a source's arguments to a URL's query string. */
@NullMarked
package dev.asyncstate.querystring;

import org.jspecify.annotations.NullMarked;
