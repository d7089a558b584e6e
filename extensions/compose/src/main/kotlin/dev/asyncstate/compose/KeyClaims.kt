package dev.asyncstate.compose

import dev.asyncstate.AbortReason
import dev.asyncstate.AsyncState
import dev.asyncstate.LiveState
import dev.asyncstate.PlaceholderView
import dev.asyncstate.Source
import java.util.Collections
import java.util.WeakHashMap

/**
 * Tells the readers of a source which key the screen has. The state cannot: during a debounce or a hidden Pending it
 * is still that of the key before.
 */
internal class KeyClaims private constructor() {
    private val claims = mutableListOf<Claim>()

    // Weak, as a mirror refers to the source that this is kept for.
    private val mirrors = Collections.newSetFromMap(WeakHashMap<Mirror<*>, Boolean>())

    @Volatile
    var change: KeyChange? = null
        private set

    @Synchronized
    fun add(mirror: Mirror<*>) = mirrors.add(mirror)

    @Synchronized
    fun remove(mirror: Mirror<*>) = mirrors.remove(mirror)

    /** Call after the source has been told. */
    fun <A> replace(source: Source<A, *>, old: Claim?, new: Claim?) {
        val (newest, readers) = synchronized(this) {
            old?.let(claims::remove)
            new?.let(claims::add)
            (claims.lastOrNull { it.enabled } ?: claims.lastOrNull()) to mirrors.toList()
        }
        val state = source.state
        change = newest?.takeUnless { source.shows(state, it) }?.let { KeyChange(state.args, it) }
        // Not left to their subscriptions: nothing may have been published, or another thread may be delivering.
        readers.forEach { it.onChange() }
    }

    /** The run for the claim's key is over. If that key has not shown by now, it will not. */
    fun giveUp(claim: Claim) {
        val readers = synchronized(this) {
            change = change?.givenUp(claim) ?: return
            mirrors.toList()
        }
        readers.forEach { it.onChange() }
    }

    private fun <A> Source<A, *>.shows(state: AsyncState<A, *>, claim: Claim): Boolean {
        val hasNoKey = state.isInitial || (state.args == null && !claim.enabled)
        if (hasNoKey || state.args == claim.key) return true
        // A cache may give unequal arguments one entry, and publishes nothing for a hit on the entry that shows.
        @Suppress("UNCHECKED_CAST") // A claim has a key of its source's type.
        return state.isSuccess && runCatching { cache().get(claim.key as A) }.getOrNull()?.equals(state.data) == true
    }

    companion object {
        private val all = WeakHashMap<LiveState<*>, KeyClaims>()

        fun of(live: LiveState<*>): KeyClaims = when (live) {
            is Source<*, *> -> synchronized(all) { all.getOrPut(live, ::KeyClaims) }
            is PlaceholderView<*, *> -> of(live.source)
            else -> KeyClaims()
        }
    }
}

/** One [RunEffect] with one key. Compared by identity. */
internal class Claim(val key: Any?, val enabled: Boolean)

/** The screen has moved on [to] a key, while the source still showed the arguments [from]. */
internal class KeyChange(private val from: Any?, private val to: Claim, private val over: Boolean = false) {
    @Volatile
    private var arrived = false

    fun givenUp(claim: Claim): KeyChange? = if (claim === to && !arrived) KeyChange(from, to, over = true) else null

    /** Returns the state, or one with no data in place of a state that was left behind. */
    fun <A, T> screen(state: AsyncState<A, T>): AsyncState<A, T> {
        if (!state.isInitial && state.args == to.key) arrived = true
        @Suppress("UNCHECKED_CAST") // A claim has a key of its source's type.
        return when {
            arrived || state.isInitial || state.args != from -> state
            over -> AsyncState.aborted(to.key as A, null, AbortReason.REQUESTED)
            to.enabled -> AsyncState.pending(to.key as A, null)
            else -> AsyncState.initial(null)
        }
    }
}
