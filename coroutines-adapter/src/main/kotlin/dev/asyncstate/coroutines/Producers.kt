package dev.asyncstate.coroutines

import dev.asyncstate.RunContext
import dev.asyncstate.SourceBuilder
import dev.asyncstate.StreamContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlin.coroutines.CoroutineContext

/**
 * Sets a suspend producer, and makes every source of this builder a child of [scope], as [source] describes.
 *
 * This also sets the scheduler to the scope's dispatcher. To use another, call `scheduler` afterwards.
 */
public fun <A, T> SourceBuilder<A, T>.suspending(
    scope: CoroutineScope,
    producer: suspend RunScope<A, T>.(args: A) -> T,
): SourceBuilder<A, T> = coroutineProducer(
    scope,
    work = { context -> AttemptScope(context, coroutineContext).producer(context.args) },
    finish = { value -> complete(value) },
)

/**
 * Sets a Flow producer, and makes every source of this builder a child of [scope], as [flowSource] describes.
 *
 * This also sets the scheduler to the scope's dispatcher. To use another, call `scheduler` afterwards.
 */
public fun <A, T> SourceBuilder<A, T>.flow(
    scope: CoroutineScope,
    producer: suspend RunScope<A, T>.(args: A) -> Flow<T>,
): SourceBuilder<A, T> = coroutineProducer(
    scope,
    work = { context ->
        AttemptScope(context, coroutineContext).producer(context.args).collect { value ->
            ensureActive() // Not every flow checks, and one that never suspends would outlive its abort.
            context.emit(value)
        }
    },
    finish = { complete() },
)

/** Runs each attempt as one coroutine, and calls [finish] once it and its children have succeeded. */
@OptIn(ExperimentalCoroutinesApi::class)
private inline fun <A, T, R> SourceBuilder<A, T>.coroutineProducer(
    scope: CoroutineScope,
    crossinline work: suspend CoroutineScope.(StreamContext<A, T>) -> R,
    crossinline finish: StreamContext<A, T>.(R) -> Unit,
): SourceBuilder<A, T> {
    val host = Host(scope)
    return stream { context ->
        // Lazy, so that both handlers are in place even if the dispatcher runs the producer on the spot.
        val attempt = host.async(start = CoroutineStart.LAZY) { work(context) }
        // Finish hooks follow abort hooks, so on any dispatcher those fire before the producer unwinds.
        context.onFinish { if (context.isAborted) attempt.cancel(QuietCancellation("The run was aborted")) }
        attempt.invokeOnCompletion { error ->
            when {
                context.isAborted || host.isCancelling -> Unit

                // The abort or the close gives the outcome.
                error == null -> context.finish(attempt.getCompleted())

                else -> context.fail(error)
            }
        }
        attempt.start()
    }.scheduler(DispatcherScheduler(host, testClockOf(scope.coroutineContext))).onBuild { source ->
        val lease = host.lease()
        source.onClose { lease.complete() }
        // Cancellation must not block, so storage is written behind it.
        lease.invokeOnCompletion { source.closeAsync() }
    }
}

private class AttemptScope<A, T>(context: RunContext<A, T>, override val coroutineContext: CoroutineContext) :
    RunScope<A, T>,
    RunContext<A, T> by context
