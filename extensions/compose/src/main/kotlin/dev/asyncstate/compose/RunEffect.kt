package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.RememberObserver
import androidx.compose.runtime.remember
import androidx.compose.runtime.snapshots.Snapshot
import dev.asyncstate.AbortReason
import dev.asyncstate.AsyncState
import dev.asyncstate.Run
import dev.asyncstate.Source

/**
 * Runs [source] with [key] as its arguments, and again whenever the key changes, while [enabled] is true. A change of
 * either, or leaving the composition, aborts the run that this call started.
 *
 * The run starts during composition, so that the frame with a new key already has that key's state. Call this above
 * whatever reads the state.
 */
@Composable
public fun <A> RunEffect(source: Source<A, *>, key: A, enabled: Boolean = true) {
    val runner = remember(source) { KeyedRunner(source) }
    // What a synchronous producer or a listener reads is no input of this composable.
    Snapshot.withoutReadObservation { if (enabled) runner.follow(key) else runner.stop() }
}

/** Compares keys itself, so that it also recovers from a composition that ran a key and was then abandoned. */
private class KeyedRunner<A>(private val source: Source<A, *>) : RememberObserver {
    private var current: Run<A, *>? = null

    fun follow(key: A) {
        val previous = current
        if (previous != null && previous.args == key) return
        // The new run goes first, so that no Aborted shows where it supersedes the old one.
        val next = source.run(key)
        previous?.abort()
        val wasDropped = (next.outcome as? AsyncState.Aborted)?.reason == AbortReason.DROPPED
        current = if (wasDropped && previous != null) source.run(key) else next
    }

    fun stop() {
        current?.abort()
        current = null
    }

    override fun onRemembered() = Unit

    override fun onForgotten() = stop()

    override fun onAbandoned() = stop()
}
