package dev.asyncstate.coroutines

import dev.asyncstate.KeyHold
import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.launch

/**
 * Runs the source each time [args] changes to a value that meets [condition]. It [holds][Source.hold] each
 * such value until the next one comes, or the job is cancelled: all work for the value then ends, streams included.
 *
 * The flow is collected in [scope] until it ends, which leaves the last value's work to go on, or until the returned job
 * is cancelled or the source is closed. What the flow or the condition throws fails that job, as in any `launch`.
 */
public fun <A> Source<A, *>.runOn(scope: CoroutineScope, args: Flow<A>, condition: (A) -> Boolean = { true }): Job {
    val job = scope.launch {
        var held: KeyHold? = null
        try {
            args.distinctUntilChanged().collect { value ->
                val previous = held
                held = if (condition(value)) hold(value) else null
                previous?.close()
            }
            held?.detach()
        } finally {
            held?.close()
        }
    }
    val closing = onClose { job.cancel(QuietCancellation("The source was closed")) }
    job.invokeOnCompletion { closing.close() }
    return job
}
