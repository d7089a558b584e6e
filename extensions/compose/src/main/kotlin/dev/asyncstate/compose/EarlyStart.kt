package dev.asyncstate.compose

import androidx.compose.runtime.State
import androidx.compose.runtime.snapshots.Snapshot
import java.util.IdentityHashMap

/**
 * Starts work during composition, but outside its snapshot. What listeners write there cannot collide with a reply from
 * another thread. Only mirrors are written inside, so that readers further down see it in this frame.
 */
internal object EarlyStart {
    private val postponed = ThreadLocal<MutableSet<Mirror<*>>?>()

    /** Returns false if [work] read state that differs in this composition, such as a `rememberUpdatedState`. */
    fun perform(work: () -> Unit): Boolean {
        val reads = IdentityHashMap<State<*>, Any?>()
        val note = { read: Any ->
            if (read is State<*> && read !in reads) reads[read] = peek(read)
        }
        val mirrors = mutableSetOf<Mirror<*>>()
        val outer = postponed.get()
        postponed.set(mirrors)
        val result = Snapshot.global { runCatching { Snapshot.observe(note, null, work) } }
        postponed.set(outer)
        mirrors.forEach { it.catchUpInside() }
        result.getOrThrow()
        return reads.all { (state, value) -> value == peek(state) }
    }

    /** Returns whether an early start on this thread has taken over the mirror's update. */
    fun postpones(mirror: Mirror<*>): Boolean = postponed.get()?.add(mirror) != null

    /** A derived state cannot be read outside the composition that is making it. */
    private fun peek(state: State<*>) = Snapshot.withoutReadObservation { runCatching { state.value }.getOrNull() }
}
