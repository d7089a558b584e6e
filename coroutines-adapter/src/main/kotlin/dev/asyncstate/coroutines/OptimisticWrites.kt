package dev.asyncstate.coroutines

import dev.asyncstate.Source
import kotlinx.coroutines.future.await
import java.util.concurrent.Callable
import java.util.concurrent.CompletableFuture

/**
 * Shows [change] at once, calls [commit] in the caller's coroutine, and returns its result. If the commit throws or is
 * cancelled, this change alone is taken back and the exception goes on to the caller.
 *
 * The change must be pure, and harmless when repeated. See [Source.updateOptimistically] for the rules.
 *
 * @throws dev.asyncstate.AbortedException before any commit, if the source is closed or 1,000 writes are unconfirmed
 */
public suspend fun <T, R> Source<*, T>.updateOptimistically(
    change: (T?) -> T,
    invalidateOnSuccess: List<Source<*, *>> = emptyList(),
    commit: suspend () -> R,
): R {
    val reply = CompletableFuture<Unit>()

    @Suppress("SpreadOperator") // A handful of sources.
    val write = updateOptimistically(change, Callable { reply }, *invalidateOnSuccess.toTypedArray())
    // With the reply still open, only a refusal can have ended the write.
    if (write.isDone) {
        awaitDueCancellation()
        write.await()
    }
    return runCatching { commit() }
        .onSuccess { reply.complete(Unit) }
        .onFailure(reply::completeExceptionally)
        .getOrThrow()
}
