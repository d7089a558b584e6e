package dev.asyncstate.coroutines

import dev.asyncstate.Scheduler
import dev.asyncstate.Subscription
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Job
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield
import java.time.Duration
import java.util.concurrent.TimeUnit
import java.util.function.LongSupplier
import kotlin.time.toKotlinDuration

private const val MAX_UNWINDING = 32

/**
 * Timers as coroutines of [scope]. The clocks are the system's, unless there is a [testClock] in milliseconds.
 *
 * A cancelled coroutine stays in the dispatcher's queue until it gets a turn to unwind. So while many are there, a new
 * timer is only noted, and gets its coroutine once the dispatcher moves again. It could not have fired any sooner.
 */
internal class DispatcherScheduler(private val scope: CoroutineScope, private val testClock: LongSupplier?) :
    Scheduler {
    private val lock = Any()

    // Guarded by the lock, under which no coroutine is started or cancelled.
    private var unwinding = 0
    private val postponed = LinkedHashMap<Timer, Long>() // To the time at which each was set.

    override fun schedule(delay: Duration, task: Runnable): Subscription {
        val timer = Timer(delay, task)
        synchronized(lock) {
            if (unwinding >= MAX_UNWINDING) {
                postponed[timer] = nanoTime()
                return timer
            }
        }
        timer.start(elapsedNanos = 0)
        return timer
    }

    override fun nanoTime(): Long =
        if (testClock == null) Scheduler.system().nanoTime() else TimeUnit.MILLISECONDS.toNanos(testClock.asLong)

    override fun currentTimeMillis(): Long = testClock?.asLong ?: Scheduler.system().currentTimeMillis()

    override fun usesSystemClocks(): Boolean = testClock == null

    private fun launchAfter(wait: Duration, task: Runnable): Job {
        // Not volatile: the only reader that it can match is the thread that writes it.
        var caller: Thread? = Thread.currentThread()
        // Undispatched, so that the wait counts from now even if the dispatcher is busy.
        val job = scope.launch(start = CoroutineStart.UNDISPATCHED) {
            delay(wait.toKotlinDuration())
            // The task must not run inside this call. A short delay may not suspend, nor may an unconfined yield.
            if (caller === Thread.currentThread()) yield()
            while (caller === Thread.currentThread()) delay(1)
            task.run()
        }
        caller = null
        return job
    }

    private fun unwind(job: Job) {
        job.cancel(QuietCancellation("The timer was cancelled"))
        if (job.isCompleted) return
        synchronized(lock) { unwinding++ }
        job.invokeOnCompletion {
            val due = synchronized(lock) {
                unwinding--
                postponed.toList().also { postponed.clear() }
            }
            for ((timer, setAt) in due) timer.start(nanoTime() - setAt)
        }
    }

    private inner class Timer(private val wait: Duration, private val task: Runnable) : Subscription {
        // Guarded by the lock.
        private var job: Job? = null
        private var closed = false

        fun start(elapsedNanos: Long) {
            val started = launchAfter(wait.minusNanos(elapsedNanos), task)
            val unwanted = synchronized(lock) {
                if (!closed) job = started
                closed
            }
            if (unwanted) unwind(started)
        }

        override fun close() {
            synchronized(lock) {
                closed = true
                postponed.remove(this)
                job.also { job = null }
            }?.let(::unwind)
        }
    }
}
