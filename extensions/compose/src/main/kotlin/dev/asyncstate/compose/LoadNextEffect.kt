package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.LaunchedEffect
import androidx.compose.runtime.rememberUpdatedState
import androidx.compose.runtime.snapshotFlow
import dev.asyncstate.Pager
import dev.asyncstate.Pages

private const val DEFAULT_AHEAD = 5

/**
 * Loads the first page of [pager], and the next whenever a list nears its end, so also until the screen is full. After
 * a failure, an abort or a reset it waits until something else loads a page.
 *
 * @param ahead a page is loaded when at most this many items follow the last that shows
 * @param lastVisibleIndex reads from Compose state which of the pager's items is the last to show, or null if none
 * does. For a lazy list or grid it is `state.layoutInfo.visibleItemsInfo.lastOrNull()?.index`.
 */
@Composable
public fun <T : Any> LoadNextEffect(pager: Pager<T>, ahead: Int = DEFAULT_AHEAD, lastVisibleIndex: () -> Int?) {
    require(ahead >= 0) { "ahead must be at least 0, and is $ahead" }
    val state = pager.collectAsState()
    val latestIndex = rememberUpdatedState(lastVisibleIndex)
    LaunchedEffect(pager, ahead) {
        val demand = PageDemand(pager, ahead)
        snapshotFlow { state.value to latestIndex.value() }.collect { (_, index) -> demand.onChange(index ?: -1) }
    }
}

private class PageDemand<T : Any>(private val pager: Pager<T>, private val ahead: Int) {
    /** Only the state that the effect finds is loaded from nothing: no request may follow a log-out. */
    private val idleAtFirst = pager.state.takeIf { it.isInitial || it.isAborted }
    private var askedWith: Pages<T>? = null

    /** A pager at its cap does not grow, so an index that has not moved would have it load to the end of the list. */
    private var heldAt: Int? = null

    fun onChange(index: Int) {
        // Compose's copy may be behind, and hide a failure.
        val state = pager.state
        val pages = state.data
        if (state.isSuccess && pages !== askedWith) {
            if (state.args == Pager.Load.NEXT && pages?.pageCount == askedWith?.pageCount) heldAt = index
            askedWith = null
        }
        heldAt = heldAt.takeIf { it == index && pages != null }
        val mayLoad = heldAt == null && (state.isSuccess || state === idleAtFirst)
        if (mayLoad && wantsMore(pages, index)) {
            askedWith = pages
            pager.loadNext()
        }
    }

    private fun wantsMore(pages: Pages<T>?, index: Int) =
        pages == null || (pages.hasNext() && pages.items.lastIndex - index <= ahead)
}
