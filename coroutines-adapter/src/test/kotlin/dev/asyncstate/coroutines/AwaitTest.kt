@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.AbortedException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withTimeout
import java.io.IOException
import java.util.concurrent.CompletionException
import kotlin.time.Duration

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

        timed("cancelling a scope that holds both the source and its waiter only cancels the waiter") {
            val escaped = mutableListOf<Throwable>()
            val scope = childScope(Dispatchers.Unconfined + CoroutineExceptionHandler { _, error -> escaped += error })
            val source = scope.source<Int> { awaitCancellation() }
            val run = source.run()
            val closed = CompletableDeferred<Unit>().apply { source.onClose { complete(Unit) } }
            var wentOn = false
            scope.launch { run.await() }
            scope.launch { coroutineScope { run.awaitOutcome().also { wentOn = true } } }
            scope.launch {
                closed.await()
                source.updateOptimistically({ 1 }) { wentOn = true }
            }
            scope.coroutineContext.job.cancelAndJoin()
            escaped shouldBe emptyList()
            wentOn shouldBe false
        }

        timed("a source that needs arguments and gets none says so") {
            val sources = listOf(
                backgroundScope.source<String, Int> { it.length },
                backgroundScope.flowSource<String, Int> { flowOf(it.length) },
            )
            sources.forEach { source ->
                shouldThrow<IllegalStateException> { source.run().await() }.message shouldBe
                    "This source takes arguments of type String, and was run without: pass them, or set defaultArgs"
            }
            backgroundScope.source<String?, Int> { it.orEmpty().length }.run().await() shouldBe 0
            backgroundScope.source<String, Int>({ defaultArgs("ab") }) { it.length }.run().await() shouldBe 2
        }

        timed("a typed parameter picks the form of a source, and a retry condition may name only the error") {
            var calls = 0
            val policy = fixedRetry(2, Duration.ZERO).retryIf { it is IOException }
            val flaky = backgroundScope.source<Int>({ retry(policy) }) {
                throw if (++calls == 1) IOException("again") else IllegalStateException("final")
            }
            shouldThrow<IllegalStateException> { flaky.run().await() }
            calls shouldBe 2
            backgroundScope.source { text: String -> text.length }.run("abc").await() shouldBe 3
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
