package dev.asyncstate.coroutines

import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.currentCoroutineContext

/**
 * Whether this job is cancelled or about to be. Cancellation visits jobs one by one, so a coroutine can feel it first
 * through something that it awaits.
 */
@OptIn(ExperimentalCoroutinesApi::class)
internal val Job?.isDoomed: Boolean
    get() {
        var job = this
        while (job != null && !job.isCancelled) job = job.parent
        return job != null
    }

/**
 * Call before reporting an abort. A scope that the caller shares with a source closes the source first, and is then
 * about to cancel the caller, who should end by that and not by the abort.
 */
internal suspend fun awaitDueCancellation() {
    if (currentCoroutineContext()[Job].isDoomed) awaitCancellation()
}
