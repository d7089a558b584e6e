package dev.asyncstate.coroutines

import dev.asyncstate.Scheduler
import dev.asyncstate.Subscription
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield
import java.time.Duration
import java.util.concurrent.TimeUnit
import java.util.function.LongSupplier
import kotlin.time.toKotlinDuration

/** Timers as coroutines of [scope]. The clocks are the system's, unless there is a [testClock] in milliseconds. */
internal class DispatcherScheduler(private val scope: CoroutineScope, private val testClock: LongSupplier?) :
    Scheduler {
    override fun schedule(delay: Duration, task: Runnable): Subscription {
        // Not volatile: the only reader that it can match is the thread that writes it.
        var caller: Thread? = Thread.currentThread()
        // Undispatched, so that the wait counts from now even if the dispatcher is busy.
        val timer = scope.launch(start = CoroutineStart.UNDISPATCHED) {
            delay(delay.toKotlinDuration())
            // The task must not run inside this call. A short delay may not suspend, nor may an unconfined yield.
            if (caller === Thread.currentThread()) yield()
            while (caller === Thread.currentThread()) delay(1)
            task.run()
        }
        caller = null
        return Subscription { timer.cancel(QuietCancellation("The timer was cancelled")) }
    }

    override fun nanoTime(): Long =
        if (testClock == null) Scheduler.system().nanoTime() else TimeUnit.MILLISECONDS.toNanos(testClock.asLong)

    override fun currentTimeMillis(): Long = testClock?.asLong ?: Scheduler.system().currentTimeMillis()
}
