package dev.asyncstate.coroutines

import dev.asyncstate.SourceBuilder
import dev.asyncstate.SourceOfTruth
import dev.asyncstate.StreamContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.future.future
import kotlinx.coroutines.launch

/**
 * Makes the source show what [read] gives, where null is no value, and hands replies to [write]. See
 * [SourceBuilder.sourceOfTruth] for the rules.
 *
 * Both run in the context of [scope], but end with the source rather than the scope: the query when its runs do, and a
 * write never early, so that a confirmed write still reaches the database when its screen closes.
 *
 * `close` blocks for the writes. If [scope] has one thread, call `closeAsync` there, or pass `scope + Dispatchers.IO`.
 */
public fun <A, T> SourceBuilder<A, T>.sourceOfTruth(
    scope: CoroutineScope,
    read: TruthScope.(args: A) -> Flow<T?>,
    write: suspend TruthScope.(args: A, value: T) -> Unit,
): SourceBuilder<A, T> = sourceOfTruth(CoroutineTruth(scope, read, write))

private class CoroutineTruth<A, T>(
    scope: CoroutineScope,
    private val read: TruthScope.(A) -> Flow<T?>,
    private val save: suspend TruthScope.(A, T) -> Unit,
) : SourceOfTruth<A, T> {
    // A confirmed write reads before it writes, so neither half may be cancelled with the scope.
    private val detached = CoroutineScope(scope.coroutineContext.minusKey(Job))

    override fun watch(context: StreamContext<A, T?>) {
        val query = detached.launch {
            val scope = TruthScope(context.payload, context::getRunUser)
            runCatching { scope.read(context.args).collect(context::emit) }
                .onSuccess { context.complete() }
                .onFailure(context::fail)
        }
        // If the dispatcher rejects it, the body never runs.
        query.invokeOnCompletion { error -> error?.let(context::fail) }
        context.onAbort { query.cancel(QuietCancellation("The query was closed")) }
    }

    override fun write(key: SourceOfTruth.Key<A>, value: T) =
        detached.future { TruthScope(key.payload, key::getRunUser).save(key.args, value) }
}
