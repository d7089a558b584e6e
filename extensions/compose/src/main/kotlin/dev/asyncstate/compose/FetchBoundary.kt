package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.Composer
import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.runtime.LaunchedEffect
import androidx.compose.runtime.RememberObserver
import androidx.compose.runtime.State
import androidx.compose.runtime.currentComposer
import androidx.compose.runtime.derivedStateOf
import androidx.compose.runtime.mutableStateListOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.rememberUpdatedState
import androidx.compose.runtime.staticCompositionLocalOf
import androidx.compose.runtime.structuralEqualityPolicy
import androidx.compose.runtime.withFrameNanos

/**
 * Shows one [fallback] while any [FetchStrategy.FetchAsYouRender] boundary inside is waiting, or [failure] with the
 * first error while any has failed. `retry` retries all that failed.
 *
 * [content] stays composed meanwhile, because its sources live there. The boundaries that wait show nothing, and the
 * fallback is emitted after the content, so in a `Box` it lies on top. To hide the rest, read `covered` in a layout or
 * draw modifier.
 *
 * A boundary that enters a subcomposition, such as a lazy list's item, once the content shows may be composed ahead and
 * never seen. So it covers nothing, and shows [fallback] or [failure] in its own place.
 */
@Composable
public fun FetchBoundary(
    fallback: @Composable () -> Unit,
    failure: @Composable (error: Throwable, retry: () -> Unit) -> Unit,
    content: @Composable (covered: State<Boolean>) -> Unit,
) {
    val composer = currentComposer
    val latestFallback = rememberUpdatedState(fallback)
    val latestFailure = rememberUpdatedState(failure)
    val group = remember { FetchGroup(composer, latestFallback, latestFailure) }
    CompositionLocalProvider(LocalGroup provides group) { content(group.covered) }
    Cover(group)
}

internal class FetchGroup(
    val composer: Composer,
    val fallback: State<@Composable () -> Unit>,
    val failure: State<@Composable (error: Throwable, retry: () -> Unit) -> Unit>,
) {
    val stalled = mutableStateListOf<Stalled>()
    val covered = derivedStateOf(structuralEqualityPolicy()) { stalled.isNotEmpty() }
    var isRevealed = false
}

/** A scope of its own that comes after the content, so that it sees in this frame who joined in this frame. */
@Composable
private fun Cover(group: FetchGroup) {
    val stalled = group.stalled
    val error = stalled.firstNotNullOfOrNull { it.error.value }
    when {
        error != null -> group.failure.value(error) {
            stalled.filter { it.error.value != null }.forEach { it.retry.value() }
        }

        stalled.isNotEmpty() -> group.fallback.value()
    }
    val isClear = stalled.isEmpty()
    LaunchedEffect(isClear) {
        // Subcompositions are made in layout, which is sure to be over only when a second frame begins.
        if (isClear) repeat(2) { withFrameNanos {} }
        group.isRevealed = isClear
    }
}

/** Returns whether a boundary that enters the composition here may cover the nearest [FetchBoundary]. */
@Composable
internal fun rememberMayCover(): Boolean {
    val group = LocalGroup.current
    val composer = currentComposer
    return remember(group) { group == null || group.composer === composer || !group.isRevealed }
}

/** Tells the nearest [FetchBoundary], for as long as this call is composed, that a boundary waits or has an [error]. */
@Composable
internal fun Escalate(error: Throwable?, retry: () -> Unit, mayCover: Boolean) {
    val group = checkNotNull(LocalGroup.current) {
        "A StateBoundary with FetchAsYouRender needs a FetchBoundary around it, or its own slot for each status"
    }
    if (mayCover) {
        val latestError = rememberUpdatedState(error)
        val latestRetry = rememberUpdatedState(retry)
        val atOnce = group.composer === currentComposer
        remember(group) { Membership(group.stalled, Stalled(latestError, latestRetry), atOnce) }
    } else if (error == null) {
        group.fallback.value()
    } else {
        group.failure.value(error, retry)
    }
}

internal class Stalled(val error: State<Throwable?>, val retry: State<() -> Unit>)

/** Joins [atOnce] where an effect would come too late for the frame. Another composition may never be applied. */
private class Membership(
    private val group: MutableList<Stalled>,
    private val member: Stalled,
    private val atOnce: Boolean,
) : RememberObserver {
    init {
        if (atOnce) group += member
    }

    override fun onRemembered() {
        if (!atOnce) group += member
    }

    override fun onForgotten() {
        group -= member
    }

    override fun onAbandoned() = onForgotten()
}

private val LocalGroup = staticCompositionLocalOf<FetchGroup?> { null }
