package dev.asyncstate.coroutines

import dev.asyncstate.Run
import dev.asyncstate.Signal
import dev.asyncstate.SourceBuilder
import dev.asyncstate.Unobserved
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** Starts only the last call, once no other has come for this long. See [SourceBuilder.debounce]. */
public fun <A, T> SourceBuilder<A, T>.debounce(quiet: Duration): SourceBuilder<A, T> = debounce(quiet.toJavaDuration())

/** Starts a call at once, and drops those that follow within the window. */
public fun <A, T> SourceBuilder<A, T>.throttle(window: Duration): SourceBuilder<A, T> =
    throttle(window.toJavaDuration())

/** Like [throttle], but the last call of a window starts at its end. */
public fun <A, T> SourceBuilder<A, T>.throttleLatest(window: Duration): SourceBuilder<A, T> =
    throttleLatest(window.toJavaDuration())

/** Starts every call this much later. */
public fun <A, T> SourceBuilder<A, T>.delay(delay: Duration): SourceBuilder<A, T> = delay(delay.toJavaDuration())

/** Shows Pending only if a run is still going after this long, or if Pending already shows. */
public fun <A, T> SourceBuilder<A, T>.skipPendingFor(wait: Duration): SourceBuilder<A, T> =
    skipPendingFor(wait.toJavaDuration())

/** Once Pending shows, makes results wait until it has shown for this long. */
public fun <A, T> SourceBuilder<A, T>.keepPendingFor(least: Duration): SourceBuilder<A, T> =
    keepPendingFor(least.toJavaDuration())

/** Calls [callback] once for each run that has no result this long after its start. */
public fun <A, T> SourceBuilder<A, T>.onSlow(threshold: Duration, callback: (Run<A, T>) -> Unit): SourceBuilder<A, T> =
    onSlow(threshold.toJavaDuration()) { callback(it) }

/** Limits each attempt, or a flow's wait for its first value. See [SourceBuilder.timeout]. */
public fun <A, T> SourceBuilder<A, T>.timeout(limit: Duration): SourceBuilder<A, T> = timeout(limit.toJavaDuration())

/** Takes the actions once the last subscriber or collector has been gone for [grace]. */
public fun <A, T> SourceBuilder<A, T>.whenUnobserved(
    grace: Duration,
    action: Unobserved,
    vararg more: Unobserved,
): SourceBuilder<A, T> = whenUnobserved(grace.toJavaDuration(), action, *more)

/** Reloads when [signal] turns on, unless the data is younger than [minimumAge]. See [SourceBuilder.reloadOn]. */
public fun <A, T> SourceBuilder<A, T>.reloadOn(signal: Signal, minimumAge: Duration): SourceBuilder<A, T> =
    reloadOn(signal, minimumAge.toJavaDuration())
