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
    CoroutineScope
