package dev.asyncstate.coroutines

import dev.asyncstate.AsyncState
import dev.asyncstate.Run
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.future.await

/**
 * Returns the run's value, or throws the producer's error. Cancelling the caller aborts the run, unless someone else
 * waits for it or it is a mutation's send.
 *
 * A [CancellationException] from here always means that the caller was cancelled. A run that was aborted elsewhere
 * throws [dev.asyncstate.AbortedException]. A producer's own cancellation, such as that of `withTimeout`, is the cause
 * of a [java.util.concurrent.CompletionException].
 */
public suspend fun <A, T> Run<A, T>.await(): T {
    val outcome = awaitOutcome()
    val error = outcome.error
    // Kotlin has no checked exceptions, so they need not be wrapped as getOrThrow would.
    if (error != null && error !is CancellationException) throw error
    return outcome.getOrThrow()
}

/**
 * Returns the run's outcome: Success, Failure or Aborted. Cancelling the caller aborts the run, unless someone else
 * waits for it or it is a mutation's send.
 */
public suspend fun <A, T> Run<A, T>.awaitOutcome(): AsyncState<A, T> {
    if (outcome == null) {
        // Only the future of the value aborts the run when its last waiter leaves. Its error is in the outcome too.
        runCatching { toValueFuture().await() }.onFailure { currentCoroutineContext().ensureActive() }
    }
    val known = checkNotNull(outcome)
    if (!known.isSuccess) awaitDueCancellation()
    return known
}
