package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.State
import androidx.compose.runtime.derivedStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.rememberUpdatedState
import androidx.compose.runtime.structuralEqualityPolicy
import dev.asyncstate.LiveState
import dev.asyncstate.Subscription

/**
 * Returns the state as Compose state, and subscribes while this call is in the composition. The first frame has the
 * current state, also when the receiver is replaced by another.
 */
@Composable
public fun <S> LiveState<S>.collectAsState(): State<S> = rememberMirror()

@Composable
internal fun <S> LiveState<S>.rememberMirror(): Mirror<S> {
    val mirror = remember(this) { Mirror(this) }
    val relay = remember { SubscriptionRelay() }
    DisposableEffect(mirror) {
        relay.switchTo(mirror.connect())
        onDispose {}
    }
    DisposableEffect(relay) { onDispose { relay.switchTo(null) } }
    return mirror
}

/** Like [collectAsState], but readers recompose only when the result of [selector] changes by `equals`. */
@Composable
public fun <S, R> LiveState<S>.collectAsState(selector: (S) -> R): State<R> {
    val state = collectAsState()
    val latestSelector = rememberUpdatedState(selector)
    return remember(state) { derivedStateOf(structuralEqualityPolicy()) { latestSelector.value(state.value) } }
}

/**
 * Closes a subscription only once the next is open. A selector made anew in each composition would otherwise leave its
 * source unobserved each time, and `runOnSubscribe` would run it without end.
 */
private class SubscriptionRelay {
    private var current: Subscription? = null

    fun switchTo(next: Subscription?) {
        current?.close()
        current = next
    }
}
