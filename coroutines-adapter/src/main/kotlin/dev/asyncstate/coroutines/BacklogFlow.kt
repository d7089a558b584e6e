package dev.asyncstate.coroutines

import dev.asyncstate.Subscription
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.emitAll
import kotlinx.coroutines.flow.flow
import java.util.function.Consumer

internal const val DEFAULT_BACKLOG = 1_000_000

/** Turns a listener that cannot wait into a flow that skips nothing, and fails once it is [capacity] items behind. */
internal fun <E> backlogFlow(
    items: String,
    capacity: Int,
    subscribe: (Consumer<E>) -> Subscription,
    onEnd: (AutoCloseable) -> Subscription? = { null },
): Flow<E> {
    require(capacity > 0) { "capacity must be positive, but was $capacity" }
    return flow {
        val backlog = Channel<E>(capacity)
        val listener = Consumer<E> { item ->
            val sent = backlog.trySend(item)
            if (sent.isFailure && !sent.isClosed) {
                backlog.close(IllegalStateException("The collector fell over $capacity $items behind"))
            }
        }
        subscribe(listener).use {
            onEnd(AutoCloseable { backlog.close() }).use { emitAll(backlog) }
        }
    }
}
