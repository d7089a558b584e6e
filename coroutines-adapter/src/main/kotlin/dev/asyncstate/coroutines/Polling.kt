package dev.asyncstate.coroutines

import dev.asyncstate.Poller
import dev.asyncstate.PollerBuilder
import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/**
 * Returns a cold, endless flow that ticks after [initialDelay], and then [interval] after the collector has handled
 * each tick. A slow collector therefore never meets a burst.
 */
public fun ticker(interval: Duration, initialDelay: Duration = interval): Flow<Unit> {
    require(interval.isPositive()) { "ticker interval must be positive, but was $interval" }
    require(!initialDelay.isNegative()) { "ticker initialDelay must not be negative, but was $initialDelay" }
    return flow {
        delay(initialDelay)
        while (true) {
            emit(Unit)
            delay(interval)
        }
    }
}

/** Runs at once, then again each time [interval] has passed since the last outcome, until it or the source is closed. */
public fun <A, T> Source<A, T>.poll(args: A, interval: Duration): Poller = poll(args, interval.toJavaDuration())

/** Polls a source that takes no arguments. */
public fun Source<*, *>.poll(interval: Duration): Poller = poll(interval.toJavaDuration())

/** Waits this long after each outcome. */
public fun <A, T> PollerBuilder<A, T>.every(interval: Duration): PollerBuilder<A, T> = every(interval.toJavaDuration())

/**
 * Runs at once, then again for each element of [ticks], which may be a [ticker] or any other flow.
 *
 * The flow is collected in [scope] from the first outcome on, and is held back while a poll is under way. A wait that
 * is cut short, by a pause, a reset or `pollNow`, cancels the collection; it starts anew after the next outcome.
 *
 * The poller is a child of the scope. It stops when the scope is cancelled, the source is closed or the flow ends. An
 * exception from the flow stops it too, and goes to the scope's exception handler without cancelling the scope.
 * In a scope that is already cancelled nothing starts, and no hook fires. [options] can add `until` and `onClose`.
 */
public fun <A, T> Source<A, T>.pollIn(
    scope: CoroutineScope,
    args: A,
    ticks: Flow<*>,
    options: PollerBuilder<A, T>.() -> Unit = {},
): Poller {
    val builder = poller(args).apply(options)
    val host = Host(scope)
    val lease = host.lease()
    // Starting would supersede the source's current run, on behalf of a scope that is gone.
    if (!lease.isActive) return NeverStarted
    val pacer = FlowPacer<A, T>(host, ticks, onEnd = lease::complete)
    val poller = builder.pacedBy(pacer).onClose {
        pacer.stop()
        lease.complete()
    }.start()
    lease.invokeOnCompletion { poller.close() }
    return poller
}

/** Like the other [pollIn], for a source that takes no arguments. */
public fun <T> Source<Unit, T>.pollIn(
    scope: CoroutineScope,
    ticks: Flow<*>,
    options: PollerBuilder<Unit, T>.() -> Unit = {},
): Poller = pollIn(scope, Unit, ticks, options)

private object NeverStarted : Poller {
    override fun pause() = Unit

    override fun resume() = Unit

    override fun pollNow() = Unit

    override fun reset() = Unit

    override fun close() = Unit

    override fun getRunCount() = 0L

    override fun isPaused() = false

    override fun isClosed() = true
}
