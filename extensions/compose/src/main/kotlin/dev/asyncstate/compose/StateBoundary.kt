package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.remember
import androidx.compose.runtime.snapshots.Snapshot
import dev.asyncstate.AsyncState
import dev.asyncstate.LiveState
import dev.asyncstate.Source

/**
 * Shows the slot for the state of [source], or [fallback] for a status that has none.
 *
 * [content] is the slot for Success. It also stays in place during a refresh or a poll that has data, and can tell
 * that from [boundaryState].
 *
 * @param fetch called once if the state is Initial, at the moment that [strategy] chooses, and again to retry. Without
 *   it the source is left to its owner, and retrying refreshes it.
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
) {
    val progress = rememberProgress(source, strategy, fetch)
    val observed = source.collectAsState()
    val state = observed.value
    val retry = retryOf(source, fetch)
    if (progress.holdsBack(state, strategy)) return

    CompositionLocalProvider(LocalBoundary provides Boundary(key, observed, LocalBoundary.current)) {
        @Suppress("UNCHECKED_CAST") // The data is null only in a Success, and so only where T allows it.
        when {
            state.showsContent() -> content(state.data as T)
            state is AsyncState.Initial && initial != null -> initial()
            state is AsyncState.Pending && pending != null -> pending(state)
            state is AsyncState.Failure && failure != null -> failure(state.error, retry)
            state is AsyncState.Aborted && aborted != null -> aborted(state)
            strategy == FetchStrategy.FetchAsYouRender && !state.isAborted -> Escalate(state.error, retry)
            else -> fallback(state)
        }
    }
}

private fun AsyncState<*, *>.showsContent() = isSuccess || (this is AsyncState.Pending && isRefresh && data != null)

private fun retryOf(source: LiveState<*>, fetch: (() -> Unit)?): () -> Unit = fetch ?: {
    check(source is Source<*, *>) {
        "This StateBoundary has no Source to refresh: give it a fetch function to retry with"
    }
    source.refresh()
}

@Composable
private fun rememberProgress(
    source: LiveState<out AsyncState<*, *>>,
    strategy: FetchStrategy,
    fetch: (() -> Unit)?,
): Progress {
    val progress = remember(source) { Progress(source) }
    if (strategy == FetchStrategy.RenderThenFetch) {
        DisposableEffect(progress) {
            progress.fetchOnce(fetch)
            onDispose {}
        }
    } else {
        Snapshot.withoutReadObservation { progress.fetchOnce(fetch) }
    }
    return progress
}

/** How far one boundary has come with one source. */
private class Progress(private val source: LiveState<out AsyncState<*, *>>) {
    private var asked = false
    private var hasSettled = false

    fun fetchOnce(fetch: (() -> Unit)?) {
        if (!asked && source.state.isInitial) fetch?.invoke()
        asked = true
    }

    fun holdsBack(state: AsyncState<*, *>, strategy: FetchStrategy): Boolean {
        hasSettled = hasSettled || !(state.isInitial || state.isPending) || state.showsContent()
        return strategy == FetchStrategy.FetchThenRender && !hasSettled
    }
}
