package dev.asyncstate.coroutines

import dev.asyncstate.RunContext
import dev.asyncstate.SourceBuilder
import dev.asyncstate.StreamContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.DelicateCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.job
import kotlin.coroutines.CoroutineContext

/**
 * Sets a suspend producer, and makes every source of this builder a child of [scope], as [source] describes.
 *
 * This also sets the scheduler to the scope's dispatcher. To use another, call `scheduler` afterwards.
 */
public fun <A, T> SourceBuilder<A, T>.suspending(
    scope: CoroutineScope,
    producer: suspend RunScope<A, T>.(args: A) -> T,
): SourceBuilder<A, T> = suspendingWith(nonNullArgs = null, scope, producer)

/**
 * Sets a Flow producer, and makes every source of this builder a child of [scope], as [flowSource] describes.
 *
 * This also sets the scheduler to the scope's dispatcher. To use another, call `scheduler` afterwards.
 */
public fun <A, T> SourceBuilder<A, T>.flow(
    scope: CoroutineScope,
    producer: suspend RunScope<A, T>.(args: A) -> Flow<T>,
): SourceBuilder<A, T> = flowWith(nonNullArgs = null, scope, producer)

/** Returns the class of [A], or null if [A] is nullable. */
@PublishedApi
internal inline fun <reified A> nonNullClass(): Class<*>? = if (null is A) null else A::class.java

/** Like [suspending], given what [nonNullClass] says of the arguments. */
@PublishedApi
internal fun <A, T> SourceBuilder<A, T>.suspendingWith(
    nonNullArgs: Class<*>?,
    scope: CoroutineScope,
    producer: suspend RunScope<A, T>.(args: A) -> T,
): SourceBuilder<A, T> = coroutineProducer(
    nonNullArgs,
    scope,
    work = { context -> AttemptScope(context, coroutineContext).producer(context.args) },
    finish = { value -> complete(value) },
).singleValued()

/** Like [flow], given what [nonNullClass] says of the arguments. */
@PublishedApi
internal fun <A, T> SourceBuilder<A, T>.flowWith(
    nonNullArgs: Class<*>?,
    scope: CoroutineScope,
    producer: suspend RunScope<A, T>.(args: A) -> Flow<T>,
): SourceBuilder<A, T> = coroutineProducer(
    nonNullArgs,
    scope,
    work = { context ->
        AttemptScope(context, coroutineContext).producer(context.args).collect { value ->
            ensureActive() // Not every flow checks, and one that never suspends would outlive its abort.
            context.emit(value)
        }
    },
    finish = { complete() },
)

private inline fun <A, T, R> SourceBuilder<A, T>.coroutineProducer(
    nonNullArgs: Class<*>?,
    scope: CoroutineScope,
    crossinline work: suspend CoroutineScope.(StreamContext<A, T>) -> R,
    crossinline finish: StreamContext<A, T>.(R) -> Unit,
): SourceBuilder<A, T> {
    val host = Host(scope)
    return stream { context ->
        if (context.args == null) refuseMissingArgs(nonNullArgs)
        launchAttempt(host, context, { work(context) }, { context.finish(it) }, { context.fail(it) })
    }.hostedBy(host, scope, nonNullArgs)
}

/** Runs an attempt as one coroutine, and calls [finish] once it and its children have succeeded. */
@OptIn(DelicateCoroutinesApi::class)
internal inline fun <R> launchAttempt(
    host: Host,
    context: RunContext<*, *>,
    crossinline work: suspend CoroutineScope.() -> R,
    crossinline finish: (R) -> Unit,
    crossinline fail: (Throwable) -> Unit,
) {
    // Atomic, so that the body also runs, and reports, if the dispatcher rejects it.
    host.async(start = CoroutineStart.ATOMIC) {
        val attempt = coroutineContext.job
        // Finish hooks follow abort hooks, so on any dispatcher those fire before the producer unwinds.
        context.onFinish { if (context.isAborted) attempt.cancel(QuietCancellation("The run was aborted")) }
        val result = runCatching {
            ensureActive()
            work()
        }
        // After an abort the hook cancels the children, and another throw would only cost time.
        if (context.isAborted) return@async
        // Children may yet fail. This late a handler is cheap, as it is usually the job's only one.
        attempt.invokeOnCompletion { error ->
            when {
                host.isMoot(context) -> Unit
                error == null -> finish(result.getOrThrow())
                else -> fail(error)
            }
        }
        result.getOrThrow()
    }
}

/** Makes every source of this builder a child of the scope, on its clock. */
internal fun <A, T> SourceBuilder<A, T>.hostedBy(
    host: Host,
    scope: CoroutineScope,
    nonNullArgs: Class<*>?,
): SourceBuilder<A, T> {
    @Suppress("UNCHECKED_CAST") // A is Unit.
    if (nonNullArgs == Unit::class.java) defaultArgs(Unit as A)
    return scheduler(DispatcherScheduler(host, testClockOf(scope.coroutineContext))).onBuild { source ->
        val lease = host.lease()
        source.onClose { lease.complete() }
        // Cancellation must not block, so storage is written behind it.
        lease.invokeOnCompletion { source.closeAsync() }
    }
}

/** The core's `run()` passes null, which Kotlin's types cannot prevent. */
internal fun refuseMissingArgs(nonNullArgs: Class<*>?) = check(nonNullArgs == null || nonNullArgs == Void::class.java) {
    "This source takes arguments of type ${nonNullArgs?.simpleName}, and was run without: pass them, or set defaultArgs"
}

/** Whether an abort or the close gives the outcome, whatever the producer does. */
internal fun Host.isMoot(context: RunContext<*, *>) = context.isAborted || isCancelling

private class AttemptScope<A, T>(
    private val context: StreamContext<A, T>,
    override val coroutineContext: CoroutineContext,
) : DelegatingScope<A, T>(context) {
    override fun showError(error: Throwable) = context.showError(error)
}
