package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.Scheduler
import dev.asyncstate.Subscription
import dev.asyncstate.testing.VirtualTime
import org.assertj.core.api.Assertions.assertThat
import java.time.Duration
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.Semaphore
import java.util.concurrent.TimeUnit

/** Virtual time for a test whose timers are set by other threads. */
class SteppedTime(private val time: VirtualTime = VirtualTime()) : Scheduler by time {
    private val timersSet = ConcurrentHashMap<Duration, Semaphore>()

    /** Waits until this many more timers have been set with the delay. */
    fun awaitTimers(count: Int, delay: Duration) {
        assertThat(timersOf(delay).tryAcquire(count, 30, TimeUnit.SECONDS)).describedAs("timers of $delay").isTrue()
    }

    /** Waits for the timers, and then lets their delay pass. */
    fun elapse(count: Int, delay: Duration) {
        awaitTimers(count, delay)
        time.advanceBy(delay)
    }

    override fun schedule(delay: Duration, task: Runnable): Subscription =
        time.schedule(delay, task).also { timersOf(delay).release() }

    private fun timersOf(delay: Duration) = timersSet.computeIfAbsent(delay) { Semaphore(0) }
}
