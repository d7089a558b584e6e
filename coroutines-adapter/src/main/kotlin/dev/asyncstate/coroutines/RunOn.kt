package dev.asyncstate.coroutines

import dev.asyncstate.Run
import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.launch
import java.util.Collections

/**
 * Runs the source each time [args] changes to a value that meets [condition]. A value that does not meet it aborts the
 * runs of the values before, whose results are no longer wanted.
 *
 * The flow is collected in [scope] until it ends, the returned job is cancelled or the source is closed. What the flow
 * or the condition throws fails that job, as in any `launch`.
 */
public fun <A> Source<A, *>.runOn(scope: CoroutineScope, args: Flow<A>, condition: (A) -> Boolean = { true }): Job {
    val job = scope.launch {
        // Behind a debounce or in a queue there can be several. A run leaves on whichever thread ends it.
        val unfinished = Collections.synchronizedSet(LinkedHashSet<Run<A, *>>())
        args.distinctUntilChanged().collect { value ->
            if (condition(value)) {
                val started = run(value)
                unfinished += started
                started.subscribe { unfinished -= started }
            } else {
                // Newest first, so that ending one does not start the next in a queue.
                ArrayList(unfinished).asReversed().forEach { it.abort() }
            }
        }
    }
    val closing = onClose { job.cancel(QuietCancellation("The source was closed")) }
    job.invokeOnCompletion { closing.close() }
    return job
}
