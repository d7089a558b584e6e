package dev.asyncstate.coroutines

import dev.asyncstate.AsyncState
import dev.asyncstate.PollerBuilder
import dev.asyncstate.Subscription
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.launch

/**
 * Answers each of a poller's waits with one element of [ticks].
 *
 * One collection serves wait after wait, suspended in between: collecting anew each time would spin on a flow that
 * replays. Only a wait that is given up ends it, so that a ticker's interval starts over.
 */
internal class FlowPacer<A, T>(
    private val scope: CoroutineScope,
    private val ticks: Flow<*>,
    private val onEnd: () -> Unit,
) : PollerBuilder.Pacer<A, T> {
    private val lock = Any()

    // Guarded by the lock, under which no coroutine is started or cancelled.
    private var collector: Collector? = null
    private var waiting: Runnable? = null
    private var stopped = false

    override fun awaitTick(outcome: AsyncState<A, T>, tick: Runnable): Subscription {
        // Another thread may still be on its way to close the wait before this one.
        abandonIf { waiting != null }
        synchronized(lock) {
            waiting = tick
            if (collector == null && !stopped) collector = Collector()
            collector
        }?.proceed()
        return Subscription { abandonIf { waiting === tick } }
    }

    fun stop() {
        synchronized(lock) { stopped = true }
        abandonIf { true }
    }

    private inline fun abandonIf(condition: () -> Boolean) {
        val abandoned = synchronized(lock) {
            if (!condition()) return
            waiting = null
            collector.also { collector = null }
        }
        abandoned?.job?.cancel(QuietCancellation("The poller no longer waits for a tick"))
    }

    private inner class Collector {
        private val demand = Channel<Unit>(Channel.CONFLATED)

        val job = scope.launch(start = CoroutineStart.LAZY) {
            demand.receive()
            ticks.collect {
                takeTick()?.run()
                demand.receive()
            }
        }

        fun proceed() {
            demand.trySend(Unit)
            if (job.start()) job.invokeOnCompletion { if (synchronized(lock) { collector === this }) onEnd() }
        }

        private fun takeTick(): Runnable? = synchronized(lock) {
            if (collector === this) waiting.also { waiting = null } else null
        }
    }
}
