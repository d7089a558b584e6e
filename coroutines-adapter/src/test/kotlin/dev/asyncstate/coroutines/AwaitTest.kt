@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.AbortedException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withTimeout
import java.io.IOException
import java.util.concurrent.CompletionException

class AwaitTest :
    FunSpec({
        timed("await throws the producer's own error") {
            val error = IOException("down")
            val run = backgroundScope.source<Int> { after(10) { throw error } }.run()
            repeat(2) { shouldThrow<IOException> { run.await() } shouldBeSameInstanceAs error }
        }

        timed("a producer's cancellation does not end the caller silently") {
            val run = backgroundScope.source<Int> { withTimeout(10) { awaitCancellation() } }.run()
            repeat(2) {
                val thrown = shouldThrow<CompletionException> { run.await() }
                thrown.cause.shouldBeInstanceOf<TimeoutCancellationException>()
            }
        }

        timed("a run that is aborted elsewhere throws an ordinary exception with the reason") {
            val source = backgroundScope.source<Int> { awaitCancellation() }
            val run = source.run()
            launch { after(10) { source.run() } }
            shouldThrow<AbortedException> { run.await() }.reason shouldBe AbortReason.SUPERSEDED
            run.awaitOutcome().abortReason shouldBe AbortReason.SUPERSEDED
        }

        timed("cancelling the last waiter aborts the run") {
            val run = backgroundScope.source<Int> { awaitCancellation() }.run()
            val forValue = launch { run.await() }
            val forOutcome = launch { run.awaitOutcome() }
            runCurrent()
            forValue.cancelAndJoin()
            run.outcome shouldBe null
            forOutcome.cancelAndJoin()
            run.outcome.abortReason shouldBe AbortReason.REQUESTED
        }

        timed("the caller's own timeout stays a cancellation") {
            val run = backgroundScope.source<Int> { awaitCancellation() }.run()
            shouldThrow<TimeoutCancellationException> { withTimeout(10) { run.await() } }
            run.outcome.abortReason shouldBe AbortReason.REQUESTED
        }
    })
