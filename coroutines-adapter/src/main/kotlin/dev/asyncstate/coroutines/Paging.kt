package dev.asyncstate.coroutines

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import kotlinx.coroutines.CoroutineScope

/**
 * Makes a [Pager] whose [loader] is a suspend function. It lives in this scope as a [source] does.
 *
 * @param maxPages past this, loading at one end drops a page at the other
 * @param options apply to the load of each page: retry and timeout, for example
 */
public fun <C, T : Any> CoroutineScope.pager(
    firstCursor: C,
    maxPages: Int = Pager.DEFAULT_MAX_PAGES,
    options: SourceBuilder<C, Page<C & Any, T>>.() -> Unit = {},
    loader: suspend RunScope<C, Page<C & Any, T>>.(cursor: C) -> Page<C & Any, T>,
): Pager<T> {
    val pages = Source.builder<C, Page<C & Any, T>>().suspending(this, loader).apply(options).build()
    // An open source would keep the scope from completing.
    val pager = runCatching { Pager.of(pages, firstCursor, maxPages) }.onFailure { pages.closeAsync() }.getOrThrow()
    pager.onClose { pages.closeAsync() }
    return pager
}
