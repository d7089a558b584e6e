package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.State
import androidx.compose.runtime.compositionLocalOf
import dev.asyncstate.AsyncState

/** Names a [StateBoundary], so that content at any depth can read its state with the right types. Compared by identity. */
public class BoundaryKey<A, T>(private val name: String) {
    override fun toString(): String = name
}

/** Returns the state of the nearest [StateBoundary] around this call. */
@Composable
public fun boundaryState(): AsyncState<*, *> =
    checkNotNull(LocalBoundary.current) { "boundaryState needs a StateBoundary around it" }.state.value

/** Returns the state of the nearest [StateBoundary] that has this [key]. */
@Composable
public fun <A, T> boundaryState(key: BoundaryKey<A, T>): AsyncState<A, T> {
    val found = generateSequence(LocalBoundary.current) { it.outer }.find { it.key === key }
    checkNotNull(found) { "boundaryState found no StateBoundary with the key '$key' around it" }
    @Suppress("UNCHECKED_CAST") // A boundary takes only a key of its own types.
    return found.state.value as AsyncState<A, T>
}

internal data class Boundary(val key: BoundaryKey<*, *>?, val state: State<AsyncState<*, *>>, val outer: Boundary?)

internal val LocalBoundary = compositionLocalOf<Boundary?> { null }
