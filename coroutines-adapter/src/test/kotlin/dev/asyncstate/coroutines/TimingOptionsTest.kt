@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.Concurrency
import dev.asyncstate.Signal
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import java.util.concurrent.TimeoutException
import kotlin.time.Duration.Companion.milliseconds

class TimingOptionsTest :
    FunSpec({
        timed("aborting a debounced call that was already replaced leaves the later ones alone") {
            val probe = Probe(this, { debounce(100.milliseconds) })
            val replaced = probe.source.run(1)
            advanceTo(10)
            probe.source.run(2)
            replaced.abort()
            advanceTo(20)
            probe.source.run(3)
            advanceTo(1000)
            probe.calls shouldBe listOf("120 3")
            probe.states shouldBe listOf("120 pending", "220 success 3")
        }

        timed("throttle drops the calls within its window") {
            val probe = Probe(this, { throttle(200.milliseconds) })
            probe.runAt(0, 150, 250)[1].outcome.abortReason shouldBe AbortReason.DROPPED
            probe.calls shouldBe listOf("0 1", "250 3")
        }

        timed("throttleLatest starts the last call at the window's end") {
            val probe = Probe(this, { throttleLatest(200.milliseconds) })
            probe.runAt(0, 50, 150)
            probe.calls shouldBe listOf("0 1", "200 3")
        }

        timed("delay starts every call later") {
            val probe = Probe(this, { this.delay(200.milliseconds) })
            probe.runAt(0, 50)
            probe.calls shouldBe listOf("200 1", "250 2")
        }

        timed("drop ignores calls while one runs") {
            val probe = Probe(this, { concurrency(Concurrency.drop()) })
            probe.runAt(0, 50, 150)
            probe.calls shouldBe listOf("0 1", "150 3")
        }

        timed("a queue runs calls in turn, and drops those past its bound") {
            val probe = Probe(this, { concurrency(Concurrency.queue(1)) })
            probe.runAt(0, 10, 20).last().outcome.abortReason shouldBe AbortReason.DROPPED
            probe.calls shouldBe listOf("0 1", "100 2")
        }

        timed("parallel runs each get a result, and the state keeps the newest") {
            val probe = Probe(this, { concurrency(Concurrency.parallel()) }) { after(300L / it) { it } }
            probe.runAt(0, 10).map { it.await() } shouldBe listOf(1, 2)
            probe.states.last() shouldBe "160 success 2"
        }

        timed("skipPendingFor shows Pending only for a slow run") {
            val probe = Probe(this, { skipPendingFor(150.milliseconds) }) { after(100L * it) { it } }
            probe.runAt(0, 1000)
            probe.states shouldBe listOf("100 success 1", "1150 pending", "1200 success 2")
        }

        timed("neverShowPending goes straight to the result") {
            val probe = Probe(this, { neverShowPending() })
            probe.runAt(0)
            probe.states shouldBe listOf("100 success 1")
        }

        timed("keepPendingFor shows a flow's latest held value, and later ones at once") {
            val source = backgroundScope.flowSource<Long>({ keepPendingFor(200.milliseconds) }) {
                flow { for (wait in listOf(50L, 50L, 200L)) emit(after(wait) { currentTime }) }
            }
            val states = timeline(source)
            source.run()
            advanceTo(1000)
            states shouldBe listOf("0 pending", "200 success 100", "300 success 300")
        }

        timed("onSlow fires once, for the slow run alone") {
            val slow = mutableListOf<String>()
            val probe = Probe(this, { onSlow(150.milliseconds) { slow += "$currentTime ${it.args}" } }) {
                after(100L * it * it) { it }
            }
            probe.runAt(0, 1000)
            slow shouldBe listOf("1150 2")
        }

        timed("a timeout fires onAbort, cancels the coroutine and fails the run") {
            val events = mutableListOf<String>()
            val probe = Probe(this, { timeout(300.milliseconds) }) {
                onAbort { events += "$currentTime hook" }
                untilCancelled { events += "$currentTime cancelled" }
            }
            val run = probe.runAt(0).single()
            shouldThrow<TimeoutException> { run.await() }
            events shouldBe listOf("300 hook", "300 cancelled")
            probe.states shouldBe listOf("0 pending", "300 failure")
        }

        timed("a timeout limits only a flow's first value") {
            val source = backgroundScope.flowSource<Int>({ timeout(300.milliseconds) }) {
                flow { for (value in 1..2) emit(after(200L * value) { value }) }
            }
            val states = timeline(source)
            source.run()
            advanceTo(1000)
            states shouldBe listOf("0 pending", "200 success 1", "600 success 2")
        }

        timed("a run waits while offline, and reloads on focus") {
            val online = Signal(false)
            val focus = Signal(false)
            val probe = Probe(this, { waitWhileOffline(online).reloadOn(focus) })
            probe.source.run(1)
            advanceTo(500)
            online.set(true)
            advanceTo(1000)
            focus.set(true)
            runCurrent()
            probe.calls shouldBe listOf("500 1", "1000 1")
        }
    })
