@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Poller
import dev.asyncstate.Source
import dev.asyncstate.Status.ABORTED
import dev.asyncstate.Status.FAILURE
import dev.asyncstate.Status.SUCCESS
import dev.asyncstate.testing.StateRecorder
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.mockk.mockk
import io.mockk.verify
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.isActive
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

class PollingTest :
    FunSpec({
        val paces = mapOf<String, Source<Unit, Int>.(CoroutineScope) -> Poller>(
            "an interval" to { poll(Unit, 1.seconds) },
            "a ticker" to { scope -> pollIn(scope, ticker(1.seconds)) },
        )
        for ((pace, start) in paces) {
            timed("$pace counts from each outcome, and survives a failure") {
                val calls = mutableListOf<Long>()
                val source = backgroundScope.source<Int> {
                    calls += currentTime
                    after(100) { if (calls.size == 3) throw IOException("down") else calls.size }
                }
                source.start(backgroundScope)
                advanceTo(2300)
                source.state.status shouldBe FAILURE
                advanceTo(4000)
                calls shouldBe listOf(0L, 1100L, 2200L, 3300L)
                source.state.error shouldBe null
            }

            timed("$pace can stop inside a callback, and start again with one cadence") {
                val calls = mutableListOf<Long>()
                val source = backgroundScope.source<Int> { calls.apply { add(currentTime) }.size }
                val poller = source.start(backgroundScope)
                source.subscribe(SUCCESS) { if (it.data == 2) poller.close() }
                advanceTo(10_000)
                source.start(backgroundScope)
                advanceTo(12_500)
                calls shouldBe listOf(0L, 1000L, 10_000L, 11_000L, 12_000L)
            }

            timed("$pace pauses, resumes and resets") {
                val calls = mutableListOf<Long>()
                val source = backgroundScope.source<Int> { calls.apply { add(currentTime) }.size }
                val poller = source.start(backgroundScope)
                advanceTo(1500)
                poller.pause()
                advanceTo(5200)
                poller.resume()
                advanceTo(6500)
                poller.runCount shouldBe 4
                poller.reset()
                advanceTo(8000)
                poller.runCount shouldBe 2
                calls shouldBe listOf(0L, 1000L, 5200L, 6200L, 6500L, 7500L)
            }

            timed("$pace leaves no job after the source closes") {
                val scope = childScope()
                val source = scope.source<Int> { 1 }
                val poller = source.start(scope)
                advanceTo(1500)
                source.close()
                runCurrent()
                poller.isClosed shouldBe true
                scope.childCount shouldBe 0
            }
        }

        timed("a flow that replays does not spin") {
            for (scope in listOf(childScope(), childScope(Dispatchers.Unconfined))) {
                val ticks = MutableStateFlow(0)
                val poller = scope.source<Int> { 1 }.pollIn(scope, ticks) { until { it.version > 100 } }
                runCurrent()
                poller.runCount shouldBe 2
                ticks.value = 1
                runCurrent()
                poller.runCount shouldBe 3
            }
        }

        timed("polling stops when the flow ends, after the last poll has landed") {
            val scope = childScope()
            val hook = mockk<AutoCloseable>(relaxed = true)
            val source = backgroundScope.source<String, Long> { after(100) { currentTime } }
            val recorder = StateRecorder.of(source)
            val poller = source.pollIn(scope, "a", flowOf(1, 2)) { onClose(hook) }
            advanceTo(1000)
            recorder.values shouldBe listOf(100L, 200L, 300L)
            poller.isClosed shouldBe true
            scope.childCount shouldBe 0
            verify(exactly = 1) { hook.close() }
        }

        timed("a flow's exception stops polling and reaches the handler, and the scope lives") {
            val uncaught = mutableListOf<String?>()
            val scope = childScope(CoroutineExceptionHandler { _, error -> uncaught += error.message })
            val poller = backgroundScope.source<Int> { 1 }.pollIn(scope, flow<Unit> { throw IOException("down") })
            runCurrent()
            poller.isClosed shouldBe true
            uncaught shouldBe listOf("down")
            scope.isActive shouldBe true
        }

        timed("cancelling the poller's scope aborts its poll, and nothing starts there again") {
            val scope = childScope()
            val source = backgroundScope.source<Int> { after(100) { 1 } }
            val poller = source.pollIn(scope, ticker(1.seconds))
            scope.cancel()
            poller.isClosed shouldBe true
            source.state.status shouldBe ABORTED
            val run = source.run()
            source.pollIn(scope, ticker(1.seconds)).isClosed shouldBe true
            run.await() shouldBe 1
        }

        timed("a poller stops on a condition") {
            val source = backgroundScope.source<Long> { currentTime }
            val poller = source.poller(Unit).every(1.seconds).until { it.data == 2000L }.start()
            advanceTo(9000)
            poller.runCount shouldBe 3
        }

        timed("the ticker is cold, and refuses bad durations by name") {
            val times = ticker(1.seconds, initialDelay = Duration.ZERO).map { currentTime }.take(2)
            times.toList() shouldBe listOf(0L, 1000L)
            times.toList() shouldBe listOf(1000L, 2000L)
            shouldThrow<IllegalArgumentException> { ticker(Duration.ZERO) }.message shouldContain "interval"
            shouldThrow<IllegalArgumentException> { ticker(1.seconds, (-1).seconds) }.message shouldContain
                "initialDelay"
        }
    })
