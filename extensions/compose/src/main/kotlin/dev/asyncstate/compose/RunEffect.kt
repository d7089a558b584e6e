package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.RememberObserver
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.remember
import dev.asyncstate.KeyHold
import dev.asyncstate.Source

/**
 * Holds [key] on [source] while [enabled] is true, as [Source.hold] describes. A change of either, or leaving the
 * composition, ends all work for the old key, whoever started it, unless someone else holds that key too.
 *
 * The run starts during composition, so that the frame with a new key already has that key's state. Call this above
 * whatever reads the state.
 */
@Composable
public fun <A> RunEffect(source: Source<A, *>, key: A, enabled: Boolean = true) {
    val holder = remember(source) { KeyHolder(source) }
    holder.follow(key, enabled)
    SideEffect(holder::onApplied)
}

/** Compares keys itself, so that it also recovers from a composition that held a key and was then abandoned. */
private class KeyHolder<A>(private val source: Source<A, *>) : RememberObserver {
    private val claims = KeyClaims.of(source)
    private var claim: Claim? = null
    private var hold: KeyHold? = null
    private var ranOnOldState = false

    fun follow(key: A, enabled: Boolean) {
        if (claim?.let { it.key == key && it.enabled == enabled } == true) return
        val upToDate = EarlyStart.perform { switchTo(Claim(key, enabled), if (enabled) source.hold(key) else null) }
        ranOnOldState = enabled && !upToDate
    }

    fun onApplied() {
        if (ranOnOldState) source.refresh()
        ranOnOldState = false
    }

    /** The new key is held first, so that no Aborted shows in between. */
    private fun switchTo(nextClaim: Claim?, nextHold: KeyHold?) {
        hold?.close()
        hold = nextHold
        claims.replace(source, claim, nextClaim)
        claim = nextClaim
        if (nextClaim != null && claims.change != null) nextHold?.onSettled { claims.giveUp(nextClaim) }
    }

    override fun onRemembered() = Unit

    override fun onForgotten() = switchTo(null, null)

    override fun onAbandoned() = onForgotten()
}
