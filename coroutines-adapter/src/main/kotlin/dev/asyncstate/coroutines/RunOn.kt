package dev.asyncstate.coroutines

import dev.asyncstate.Run
import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.launch

/**
 * Runs the source each time [args] changes to a value that meets [condition]. A value that does not meet it aborts the
 * run of the value before, whose result is no longer wanted.
 *
 * The flow is collected in [scope] until it ends, the returned job is cancelled or the source is closed. What the flow
 * or the condition throws fails that job, as in any `launch`.
 */
public fun <A> Source<A, *>.runOn(scope: CoroutineScope, args: Flow<A>, condition: (A) -> Boolean = { true }): Job {
    val job = scope.launch {
        var latest: Run<A, *>? = null
        args.distinctUntilChanged().collect { value -> if (condition(value)) latest = run(value) else latest?.abort() }
    }
    val closing = onClose { job.cancel(QuietCancellation("The source was closed")) }
    job.invokeOnCompletion { closing.close() }
    return job
}
