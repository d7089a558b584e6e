package dev.asyncstate.coroutines

import dev.asyncstate.RunContext
import kotlinx.coroutines.CoroutineScope

/**
 * The receiver of a suspend or Flow producer: the run's context, and the scope of its coroutine.
 *
 * Coroutines launched here belong to the attempt. It ends after they do, fails if one of them fails, and cancels them
 * when it is aborted. The library implements this interface, and may add members.
 */
public interface RunScope<A, T> :
    RunContext<A, T>,
    CoroutineScope {
    /**
     * Shows a Failure that keeps the data, and lets the producer go on: its next value replaces it. Call it in a flow's
     * `retryWhen`, say, to show that the connection is down. Before any value it is the run's outcome.
     */
    public fun showError(error: Throwable): Unit =
        throw UnsupportedOperationException("A scope of your own must override showError", error)
}

/** The scope of a real attempt. */
internal abstract class DelegatingScope<A, T>(context: RunContext<A, T>) :
    RunScope<A, T>,
    RunContext<A, T> by context
