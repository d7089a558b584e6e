package dev.asyncstate.coroutines

import kotlinx.coroutines.CompletableJob
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.SupervisorJob
import kotlin.coroutines.CoroutineContext

/**
 * Where the library's coroutines run inside a user's scope.
 *
 * ```
 * user's job ── supervisor ─┬─ a lease for each open source or poller
 *                           └─ attempts, timers, tick collectors
 * ```
 *
 * The supervisor keeps failures away from the user's job, and exists only while there is a lease, so a builder that
 * has no open source holds nothing. A lease has no children: it completes the moment cancellation reaches it, while
 * the coroutines beside it are still to unwind.
 */
internal class Host(scope: CoroutineScope) : CoroutineScope {
    private val outer = scope.coroutineContext
    private val outerJob = outer[Job]

    // Guarded by this.
    private var supervisor: CompletableJob? = null
    private var leases = 0

    @Volatile
    override var coroutineContext: CoroutineContext = outer
        private set

    /** Whether the leases are cancelled or about to be. */
    val isCancelling: Boolean get() = outerJob.isDoomed

    /** Returns a job that is cancelled with the user's scope, and keeps that scope open until it completes. */
    fun lease(): CompletableJob = Job(retain()).apply { invokeOnCompletion { release()?.complete() } }

    @Synchronized
    private fun retain(): Job {
        leases++
        return supervisor ?: SupervisorJob(outerJob).also {
            supervisor = it
            coroutineContext = outer + it
        }
    }

    /** Returns the supervisor if it is no longer needed. Completing it may run user code, so not under the lock. */
    @Synchronized
    private fun release(): CompletableJob? = if (--leases == 0) supervisor.also { supervisor = null } else null
}
