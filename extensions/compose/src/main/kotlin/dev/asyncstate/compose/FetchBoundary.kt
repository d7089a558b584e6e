package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.runtime.RememberObserver
import androidx.compose.runtime.State
import androidx.compose.runtime.derivedStateOf
import androidx.compose.runtime.mutableStateListOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.rememberUpdatedState
import androidx.compose.runtime.staticCompositionLocalOf
import androidx.compose.runtime.structuralEqualityPolicy

/**
 * Shows one [fallback] while any [FetchStrategy.FetchAsYouRender] boundary inside is waiting, or [failure] with the
 * first error while any has failed. `retry` retries all that failed.
 *
 * [content] stays composed meanwhile, because its sources live there. The boundaries that wait show nothing, and the
 * fallback is emitted after the content, so in a `Box` it lies on top. To hide the rest, read `covered` in a layout or
 * draw modifier.
 */
@Composable
public fun FetchBoundary(
    fallback: @Composable () -> Unit,
    failure: @Composable (error: Throwable, retry: () -> Unit) -> Unit,
    content: @Composable (covered: State<Boolean>) -> Unit,
) {
    val stalled = remember { mutableStateListOf<Stalled>() }
    val covered = remember { derivedStateOf(structuralEqualityPolicy()) { stalled.isNotEmpty() } }
    CompositionLocalProvider(LocalStalled provides stalled) { content(covered) }
    Cover(stalled, fallback, failure)
}

/** A scope of its own that comes after the content, so that it sees in this frame who joined in this frame. */
@Composable
private fun Cover(
    stalled: List<Stalled>,
    fallback: @Composable () -> Unit,
    failure: @Composable (error: Throwable, retry: () -> Unit) -> Unit,
) {
    val error = stalled.firstNotNullOfOrNull { it.error.value }
    when {
        error != null -> failure(error) { stalled.filter { it.error.value != null }.forEach { it.retry.value() } }
        stalled.isNotEmpty() -> fallback()
    }
}

/** Tells the nearest [FetchBoundary], for as long as this call is composed, that a boundary waits or has an [error]. */
@Composable
internal fun Escalate(error: Throwable?, retry: () -> Unit) {
    val group = checkNotNull(LocalStalled.current) {
        "A StateBoundary with FetchAsYouRender needs a FetchBoundary around it, or its own slot for each status"
    }
    val latestError = rememberUpdatedState(error)
    val latestRetry = rememberUpdatedState(retry)
    remember(group) { Membership(group, Stalled(latestError, latestRetry)) }
}

private class Stalled(val error: State<Throwable?>, val retry: State<() -> Unit>)

/** Joins at once: an effect would come too late for the first frame. */
private class Membership(private val group: MutableList<Stalled>, private val member: Stalled) : RememberObserver {
    init {
        group += member
    }

    override fun onRemembered() = Unit

    override fun onForgotten() {
        group -= member
    }

    override fun onAbandoned() = onForgotten()
}

private val LocalStalled = staticCompositionLocalOf<MutableList<Stalled>?> { null }
