package dev.asyncstate.coroutines

import dev.asyncstate.RetryPolicy
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** Returns [RetryPolicy.fixed]: up to this many retries, after the same delay each time. */
public fun fixedRetry(retries: Int, delay: Duration): RetryPolicy = RetryPolicy.fixed(retries, delay.toJavaDuration())

/** Returns [RetryPolicy.exponential]: up to this many retries, doubling the delay up to [cap], with jitter. */
public fun exponentialRetry(retries: Int, firstDelay: Duration, cap: Duration): RetryPolicy =
    RetryPolicy.exponential(retries, firstDelay.toJavaDuration(), cap.toJavaDuration())
