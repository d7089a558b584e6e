package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.SnapshotMutationPolicy
import androidx.compose.runtime.State
import androidx.compose.runtime.derivedStateOf
import androidx.compose.runtime.mutableStateOf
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
public fun <S> LiveState<S>.collectAsState(): State<S> {
    val mirror = remember(this) { Mirror(this) }
    val relay = remember { SubscriptionRelay() }
    DisposableEffect(mirror) {
        relay.switchTo(subscribe { mirror.catchUp() })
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

/**
 * Written on whichever thread delivers, with no hop. So a change that a composition makes reaches every reader further
 * down in that same frame, and a text field never sees its own write late.
 */
private class Mirror<S>(private val live: LiveState<S>) :
    State<S>,
    SnapshotMutationPolicy<Mirror.Seen<S>> {
    private val seen = mutableStateOf(Seen(live.state), this)

    override val value: S get() = seen.value.state

    fun catchUp() {
        seen.value = Seen(live.state)
    }

    override fun equivalent(a: Seen<S>, b: Seen<S>) = a.state === b.state

    /** A composition and another thread both wrote. Without an answer here, Compose would throw. */
    override fun merge(previous: Seen<S>, current: Seen<S>, applied: Seen<S>) = Seen(live.state)

    /** A state may be null, which [merge] cannot return. */
    class Seen<S>(val state: S)
}
