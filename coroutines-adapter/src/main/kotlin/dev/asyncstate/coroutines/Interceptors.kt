package dev.asyncstate.coroutines

import dev.asyncstate.Interceptor
import dev.asyncstate.interceptors.TokenRefresh
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.future.future
import java.util.concurrent.CompletableFuture

/**
 * Makes an interceptor of a suspend function, which calls `proceed().await()`. Each call is a coroutine of this scope
 * that is cancelled with its attempt. Its failure fails the attempt, and never the scope.
 *
 * The end of the scope aborts the run. A write in an outbox instead waits there until the outbox is opened again.
 */
public fun <A, T> CoroutineScope.interceptor(intercept: suspend Interceptor.Chain<A, T>.() -> T): Interceptor<A, T> {
    val host = Host(this)
    return Interceptor { chain ->
        val answer = host.supervisedFuture { chain.intercept() }
        chain.context.onAbort { answer.cancel(true) }
        if (chain.context.isInOutbox) {
            answer.exceptWhenCancelling(host)
        } else {
            // The end of the scope is an abort, and no Failure.
            answer.whenComplete { _, error -> if (error != null && host.isCancelling) chain.context.abort() }
        }
    }
}

/** Makes a [TokenRefresh] whose renewal is a coroutine of this scope. Its failure never cancels the scope. */
public fun CoroutineScope.tokenRefresh(isExpiry: (Throwable) -> Boolean, renew: suspend () -> Unit): TokenRefresh {
    val host = Host(this)
    return TokenRefresh(isExpiry) { host.supervisedFuture(renew) }
}

/** Gives no answer once the scope ends. An abort would discard the write, and a failure might count as permanent. */
private fun <R> CompletableFuture<R>.exceptWhenCancelling(host: Host) = CompletableFuture<R>().also { answer ->
    whenComplete { value, error ->
        when {
            error == null -> answer.complete(value)
            !host.isCancelling -> answer.completeExceptionally(error)
        }
    }
}

private fun <R> Host.supervisedFuture(work: suspend () -> R): CompletableFuture<R> {
    val lease = lease()
    return future { work() }.apply { whenComplete { _, _ -> lease.complete() } }
}
