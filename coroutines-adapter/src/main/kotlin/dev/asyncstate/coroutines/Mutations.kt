package dev.asyncstate.coroutines

import dev.asyncstate.Mutation
import dev.asyncstate.Outbox
import dev.asyncstate.storage.Storage
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import java.util.concurrent.Executor
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

/**
 * Makes a [Mutation] whose [producer] is a suspend function. It lives in this scope as a [source] does.
 *
 * A send runs in this scope and not in its caller's, so cancelling a caller of [await] leaves it going. Cancelling the
 * scope closes the mutation: writes in an outbox stay there, and others are aborted.
 */
public fun <A, R> CoroutineScope.mutation(
    options: Mutation.Builder<A, R>.() -> Unit = {},
    producer: suspend RunScope<A, R>.(args: A) -> R,
): Mutation<A, R> = Mutation.builder<A, R>().sending { it.suspending(this, producer) }.apply(options).build()

/** Limits each attempt. See [Mutation.Builder.timeout]. */
public fun <A, R> Mutation.Builder<A, R>.timeout(limit: Duration): Mutation.Builder<A, R> =
    timeout(limit.toJavaDuration())

/**
 * Makes an [Outbox] whose timers use this scope's dispatcher. Make its mutations, and then call [Outbox.start].
 *
 * It is a child of the scope, as a [source] is. Cancelling the scope closes it, and the scope completes once its writes
 * are stored, or after ten seconds. So their database can be closed after `cancelAndJoin`.
 *
 * @param executor calls the storage, in place of the library's daemon threads
 */
public fun CoroutineScope.outbox(
    storage: Storage,
    executor: Executor? = null,
    options: Outbox.Builder.() -> Unit = {},
): Outbox {
    val builder = if (executor == null) Outbox.builder(storage) else Outbox.builder(storage, executor)
    val outbox = builder.scheduler(DispatcherScheduler(this, testClockOf(coroutineContext))).apply(options).build()
    // Unconfined, so that it closes as cancellation arrives, and its limit is in real time, as the storage is.
    val child = launch(Dispatchers.Unconfined, CoroutineStart.UNDISPATCHED) {
        try {
            awaitCancellation()
        } finally {
            // The outbox has reported whatever went wrong.
            val stored = outbox.closeAsync().handle { _, _ -> true }
            withContext(NonCancellable) { withTimeoutOrNull(CLOSE_LIMIT) { stored.await() } }
        }
    }
    outbox.onClose { child.cancel() }
    return outbox
}

private val CLOSE_LIMIT = 10.seconds
