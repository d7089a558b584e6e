@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.Source
import dev.asyncstate.Status.ABORTED
import dev.asyncstate.Status.FAILURE
import dev.asyncstate.Status.INITIAL
import dev.asyncstate.Status.PENDING
import dev.asyncstate.Status.SUCCESS
import dev.asyncstate.testing.StateRecorder
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldStartWith
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import java.util.concurrent.Executors

class ProducersTest :
    FunSpec({
        timed("sources with no arguments, and nullable types, are as short as any") {
            val scope = backgroundScope
            scope.source<Int> { 1 }.run().await() shouldBe 1
            scope.source<Unit, Any> { it }.run().await() shouldBe Unit
            scope.source<Void?, Int> { 3 }.run().await() shouldBe 3
            scope.source<String?, Int?> { it?.length }.run(null).await() shouldBe null
            scope.flowSource<Int> { flowOf(4) }.run().await() shouldBe 4
            scope.flowSource<Unit, Any> { flowOf(it) }.run().await() shouldBe Unit
            scope.flowSource<String?, String?> { flowOf(it) }.run().await() shouldBe null
            val inferred: Source<String, Int> = scope.source { text -> text.length }
            inferred.run("ab").await() shouldBe 2
        }

        test("a producer runs on the scope's dispatcher, with its context") {
            Executors.newSingleThreadExecutor { Thread(it, "ui") }.asCoroutineDispatcher().use { dispatcher ->
                val scope = CoroutineScope(dispatcher + CoroutineName("screen"))
                val source = scope.source<Pair<String, String?>> {
                    Thread.currentThread().name to coroutineContext[CoroutineName]?.name
                }
                val (thread, name) = source.use { it.run().await() }
                thread shouldStartWith "ui"
                name shouldBe "screen"
            }
        }

        test("a dispatcher that rejects the producer gives a failure") {
            val dispatcher = Executors.newSingleThreadExecutor().asCoroutineDispatcher().apply { close() }
            CoroutineScope(dispatcher).source<Int> { 1 }.use { it.run().awaitOutcome().status shouldBe FAILURE }
        }

        timed("a producer that ends on the spot never shows pending") {
            val source = childScope(Dispatchers.Unconfined).source<Int> { 1 }
            val recorder = StateRecorder.of(source)
            source.run()
            recorder.statuses shouldBe listOf(INITIAL, SUCCESS)
        }

        timed("the value lands after the producer's children have finished") {
            backgroundScope.source<Int> {
                launch { delay(300) }
                1
            }.run().await() shouldBe 1
            currentTime shouldBe 300
        }

        timed("a timeout inside the producer is a failure") {
            val source = backgroundScope.source<Int> { withTimeout(300) { after(1000) { 1 } } }
            source.run().awaitOutcome().error.shouldBeInstanceOf<TimeoutCancellationException>()
            currentTime shouldBe 300
        }

        timed("a write wins over a producer that ignores cancellation") {
            val source = backgroundScope.source<String> { withContext(NonCancellable) { after(500) { "old" } } }
            val run = source.run()
            advanceTo(100)
            source.set("new")
            advanceTo(1000)
            source.state.data shouldBe "new"
            run.outcome.abortReason shouldBe AbortReason.SUPERSEDED
        }

        timed("superseding a parent aborts the child that it awaits") {
            val child = backgroundScope.source<Int> { awaitCancellation() }
            val parent = backgroundScope.source<Int, Int> { n -> if (n == 1) runChild(child, Unit).await() else n }
            parent.run(1)
            runCurrent()
            child.state.status shouldBe PENDING
            parent.run(2).await() shouldBe 2
            child.state.status shouldBe ABORTED
        }

        timed("each value of a flow is a success, the first is the outcome, and an abort keeps the last") {
            val source = backgroundScope.flowSource<Int> { flowOf(1, 2, 3).onEach { delay(100) } }
            val recorder = StateRecorder.of(source)
            source.run().await() shouldBe 1
            advanceTo(250)
            source.abort()
            advanceTo(1000)
            recorder.values shouldBe listOf(1, 2)
            source.state.status shouldBe SUCCESS
        }

        timed("a flow that ends empty fails, releases the waiter and keeps the data") {
            val source = backgroundScope.flowSource<Int>({ initialValue(7) }) { flow { delay(100) } }
            shouldThrow<NoSuchElementException> { source.run().await() }
            currentTime shouldBe 100
            source.state.data shouldBe 7
        }

        timed("an abort stops a flow that never suspends") {
            var pulled = 0
            val source = backgroundScope.flowSource<Int> { generateSequence { ++pulled }.take(1000).asFlow() }
            source.subscribe { if (it.data == 3) source.abort() }
            source.run()
            runCurrent()
            pulled shouldBe 4
        }
    })
