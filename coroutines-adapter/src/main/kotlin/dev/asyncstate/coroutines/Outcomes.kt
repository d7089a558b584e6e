package dev.asyncstate.coroutines

import dev.asyncstate.AsyncState
import dev.asyncstate.Mutation
import dev.asyncstate.Source
import dev.asyncstate.Subscription
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import java.util.concurrent.Executor
import java.util.function.Consumer

/**
 * Gives each Success or Failure that a run ends in once, as [Source.handleOutcomes] does. An outcome leaves the queue
 * only as it is emitted, so those that come while the collector is busy or away wait for it. Collectors of one [name]
 * share the outcomes. The flow never ends.
 *
 * An operator that buffers, such as `flowOn`, takes outcomes early, and loses them if it is cancelled.
 */
public fun <A, T> Source<A, T>.outcomes(name: String): Flow<AsyncState<A, T>> =
    outcomeFlow { executor, handler -> handleOutcomes(name, executor, handler) }

/** The same for each send, also of a write from before a restart. See [Mutation.handleOutcomes]. */
public fun <A, R> Mutation<A, R>.outcomes(name: String): Flow<AsyncState<A, R>> =
    outcomeFlow { executor, handler -> handleOutcomes(name, executor, handler) }

private fun <S : Any> outcomeFlow(handle: (Executor, Consumer<S>) -> Subscription): Flow<S> = flow {
    while (true) emit(takeOne(handle))
}

/** The collector is the handler's executor, and closes it at the first outcome, so the rest stay in the queue. */
private suspend fun <S : Any> takeOne(handle: (Executor, Consumer<S>) -> Subscription): S {
    val tasks = Channel<Runnable>(Channel.UNLIMITED)
    var taken: S? = null
    lateinit var handling: Subscription
    handling = handle({ task -> tasks.trySend(task) }) { outcome ->
        taken = outcome
        handling.close()
    }
    return handling.use {
        while (taken == null) {
            val task = tasks.receive()
            // A receive that need not wait ignores cancellation, and emit would then drop what was taken.
            currentCoroutineContext().ensureActive()
            task.run()
        }
        checkNotNull(taken)
    }
}
