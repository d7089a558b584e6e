package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.runtime.State
import androidx.compose.runtime.remember
import dev.asyncstate.AsyncState
import dev.asyncstate.LiveState
import dev.asyncstate.Pager
import dev.asyncstate.PlaceholderView
import dev.asyncstate.Source

/**
 * Shows the slot for the state of [source], or [fallback] for a status that has none.
 *
 * [content] is the slot for Success. It also stays in place while the same key loads again, gets a placeholder during
 * a first load, and can tell those from [boundaryState]. It never gets another key's data: where the source has yet to
 * show the key of a [RunEffect], as during a debounce, the boundary is Pending, or Initial if the effect is disabled.
 *
 * @param fetch called once if the state is Initial, at the moment that [strategy] chooses, and again to retry. An
 *   Aborted state counts as Initial if the source was aborted for want of subscribers, or there is no [aborted] slot.
 *   Without it the source is left to its owner, and retrying refreshes it, or repeats a pager's failed call. A selector
 *   or a mutation has nothing to refresh, so retrying throws.
 * @param key lets deeper content find this boundary with [boundaryState]
 */
@Composable
public fun <A, T> StateBoundary(
    source: LiveState<AsyncState<A, T>>,
    fetch: (() -> Unit)? = null,
    strategy: FetchStrategy = FetchStrategy.RenderThenFetch,
    key: BoundaryKey<A, T>? = null,
    initial: (@Composable () -> Unit)? = null,
    pending: (@Composable (AsyncState.Pending<A, T>) -> Unit)? = null,
    failure: (@Composable (error: Throwable, retry: () -> Unit) -> Unit)? = null,
    aborted: (@Composable (AsyncState.Aborted<A, T>) -> Unit)? = null,
    fallback: @Composable (AsyncState<A, T>) -> Unit = {},
    content: @Composable (T) -> Unit,
): Unit = StateBoundary(source, false, fetch, strategy, key, initial, pending, failure, aborted, fallback, content)

/** A [StateBoundary] whose [content] keeps the last key's data while the next loads if [keepPreviousData], as in a search. */
@Composable
public fun <A, T> StateBoundary(
    source: LiveState<AsyncState<A, T>>,
    keepPreviousData: Boolean,
    fetch: (() -> Unit)? = null,
    strategy: FetchStrategy = FetchStrategy.RenderThenFetch,
    key: BoundaryKey<A, T>? = null,
    initial: (@Composable () -> Unit)? = null,
    pending: (@Composable (AsyncState.Pending<A, T>) -> Unit)? = null,
    failure: (@Composable (error: Throwable, retry: () -> Unit) -> Unit)? = null,
    aborted: (@Composable (AsyncState.Aborted<A, T>) -> Unit)? = null,
    fallback: @Composable (AsyncState<A, T>) -> Unit = {},
    content: @Composable (T) -> Unit,
) {
    val progress = rememberProgress(source, strategy, fetch, showsAborted = aborted != null)
    val observed = rememberScreened(source, keepPreviousData)
    val state = observed.value
    val showsContent = state.hasContent(keepPreviousData)
    val retry = retryOf(source, fetch)
    val mayCover = rememberMayCover()
    if (progress.holdsBack(state, showsContent, strategy)) return

    CompositionLocalProvider(LocalBoundary provides Boundary(key, observed, LocalBoundary.current)) {
        @Suppress("UNCHECKED_CAST") // The data is null only in a Success, and so only where T allows it.
        when {
            showsContent -> content(state.data as T)
            state is AsyncState.Initial && initial != null -> initial()
            state is AsyncState.Pending && pending != null -> pending(state)
            state is AsyncState.Failure && failure != null -> failure(state.error, retry)
            state is AsyncState.Aborted && aborted != null -> aborted(state)
            strategy == FetchStrategy.FetchAsYouRender && !state.isAborted -> Escalate(state.error, retry, mayCover)
            else -> fallback(state)
        }
    }
}

@Composable
private fun <A, T> rememberScreened(
    source: LiveState<AsyncState<A, T>>,
    keepPreviousData: Boolean,
): State<AsyncState<A, T>> {
    val mirror = source.rememberMirror()
    return remember(mirror, keepPreviousData) {
        if (keepPreviousData) mirror else Screened(mirror)
    }
}

private class Screened<A, T>(private val mirror: Mirror<AsyncState<A, T>>) : State<AsyncState<A, T>> {
    override val value get() = mirror.seen.run { keyChange?.screen(state) ?: state }
}

/** An initial value has no timestamp, and is no content for a first load. */
private fun AsyncState<*, *>.hasContent(keepPreviousData: Boolean) = when {
    isPlaceholderData -> isInitial || isPending
    this !is AsyncState.Pending -> isSuccess
    isPreviousData && !keepPreviousData -> false
    else -> data != null && (isRefresh || dataTimestamp != null)
}

private fun retryOf(source: LiveState<*>, fetch: (() -> Unit)?): () -> Unit = fetch ?: {
    when (source) {
        is Source<*, *> -> source.refresh()
        is PlaceholderView<*, *> -> source.source.refresh()
        is Pager<*> -> source.retry()
        else -> error("This StateBoundary has no Source to refresh: give it a fetch function to retry with")
    }
}
