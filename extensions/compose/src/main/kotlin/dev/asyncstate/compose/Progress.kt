package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.remember
import dev.asyncstate.AsyncState
import dev.asyncstate.LiveState

/** Calls a boundary's [fetch] at the moment that its [strategy] chooses. */
@Composable
internal fun rememberProgress(
    source: LiveState<out AsyncState<*, *>>,
    strategy: FetchStrategy,
    fetch: (() -> Unit)?,
    showsAborted: Boolean,
): Progress {
    val progress = remember(source) {
        Progress(source, showsAborted).apply { if (strategy != FetchStrategy.RenderThenFetch) fetchEarly(fetch) }
    }
    DisposableEffect(progress) {
        progress.onApplied(fetch)
        onDispose {}
    }
    return progress
}

/** How far one boundary has come with one source. */
internal class Progress(private val source: LiveState<out AsyncState<*, *>>, private val showsAborted: Boolean) {
    private var asked = false
    private var mustRepeat = false
    private var hasSettled = false

    /** A fetch that needs state of this very composition is made again once that is applied, and may throw there. */
    fun fetchEarly(fetch: (() -> Unit)?) {
        asked = true
        if (fetch != null && needsFetch()) mustRepeat = !runCatching { EarlyStart.perform(fetch) }.getOrDefault(false)
    }

    fun onApplied(fetch: (() -> Unit)?) {
        if (mustRepeat || (!asked && needsFetch())) fetch?.invoke()
    }

    private fun needsFetch(): Boolean {
        val state = source.state
        return state.isInitial || (state is AsyncState.Aborted && (!showsAborted || state.message == UNOBSERVED))
    }

    fun holdsBack(state: AsyncState<*, *>, showsContent: Boolean, strategy: FetchStrategy): Boolean {
        hasSettled = hasSettled || state.isSettled || showsContent
        return strategy == FetchStrategy.FetchThenRender && !hasSettled
    }
}

/** The message of an abort by `whenUnobserved`. */
private const val UNOBSERVED = "no subscribers"
