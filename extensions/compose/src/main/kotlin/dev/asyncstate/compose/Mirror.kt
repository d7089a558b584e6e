package dev.asyncstate.compose

import androidx.compose.runtime.SnapshotMutationPolicy
import androidx.compose.runtime.State
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.snapshots.Snapshot
import dev.asyncstate.LiveState
import dev.asyncstate.Subscription
import java.util.concurrent.atomic.AtomicReference

/**
 * A [LiveState] as snapshot state. Written on whichever thread delivers, so a text field never sees its own write late.
 *
 * It is the newer of two states, one written only outside snapshots and one only inside. One would not do: after a
 * composition has written a state, Compose ignores the next notice of it, which may stand for another thread's write too.
 */
internal class Mirror<S>(private val live: LiveState<S>) :
    State<S>,
    SnapshotMutationPolicy<Mirror.Seen<S>> {
    private val claims = KeyClaims.of(live)
    private val newest = AtomicReference(Seen(live.state, claims.change, 0))
    private val outside = mutableStateOf(newest.get(), this)
    private val inside = mutableStateOf(newest.get(), this)

    val seen: Seen<S> get() = newer(outside.value, inside.value)

    override val value: S get() = seen.state

    fun connect(): Subscription {
        claims.add(this)
        val subscription = live.subscribe { onChange() }
        return Subscription {
            subscription.close()
            claims.remove(this)
        }
    }

    fun onChange() {
        if (EarlyStart.postpones(this)) return
        val global = Snapshot.global {
            // Repeats if another thread overtook it, whose write it may have undone.
            do {
                val next = look()
                outside.value = next
            } while (next !== newest.get())
            Snapshot.current
        }
        if (Snapshot.current.let { it !== global && !it.readOnly }) catchUpInside()
    }

    /** Lets the current snapshot, and so the rest of this frame, see the latest state. */
    fun catchUpInside() {
        inside.value = Snapshot.withoutReadObservation { look() }
    }

    private fun look(): Seen<S> = newest.updateAndGet { last ->
        val state = live.state
        val change = claims.change
        if (last.state === state && last.keyChange === change) last else Seen(state, change, last.number + 1)
    }

    private fun newer(one: Seen<S>, other: Seen<S>) = if (one.number >= other.number) one else other

    override fun equivalent(a: Seen<S>, b: Seen<S>) = a === b

    /** Two snapshots both wrote. Without an answer here, Compose would throw. */
    override fun merge(previous: Seen<S>, current: Seen<S>, applied: Seen<S>) = newer(current, applied)

    /** [keyChange] is the last change of key that the source did not show at once. */
    class Seen<S>(val state: S, val keyChange: KeyChange?, val number: Long)
}
