package dev.asyncstate.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.cancel
import kotlinx.coroutines.withTimeout
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

class RetryTest :
    FunSpec({
        timed("a producer's own withTimeout is a failure, and is retried") {
            val probe = Probe(this, { retry(fixedRetry(1, 50.milliseconds)) }) { args ->
                withTimeout(300) { after(1000) { args } }
            }
            probe.runAt(0)
            probe.calls shouldBe listOf("0 1", "350 1")
            probe.states.filterNot { "pending" in it } shouldBe listOf("650 failure")
            probe.source.state.error.shouldBeInstanceOf<TimeoutCancellationException>()
        }

        timed("each attempt has its own timeout") {
            var hooks = 0
            val probe = Probe(this, { timeout(300.milliseconds).retry(fixedRetry(3, 50.milliseconds)) }) {
                onAbort { hooks++ }
                after(if (attempt < 3) 1000 else 200) { attempt }
            }
            probe.runAt(0)
            probe.states.filterNot { "pending" in it } shouldBe listOf("900 success 3")
            hooks shouldBe 2
        }

        timed("exponential delays stop growing at the cap") {
            val policy = exponentialRetry(4, 100.milliseconds, 300.milliseconds).withJitter(0.0)
            val probe = Probe(this, { retry(policy) }) { throw IOException("attempt $attempt") }
            probe.runAt(0)
            probe.calls shouldBe listOf("0 1", "100 1", "300 1", "600 1", "900 1")
            probe.source.state.error?.message shouldBe "attempt 5"
        }

        timed("the error can set the delay, and refuse a retry") {
            val policy = fixedRetry(5, 100.milliseconds)
                .retryIf { error, _ -> error is IOException }
                .delayFrom { error -> if (error.message == "busy") 2.seconds.toJavaDuration() else null }
            val errors = listOf(IOException("busy"), IOException("down"), IllegalStateException("broken"))
            val probe = Probe(this, { retry(policy) }) { throw errors[attempt - 1] }
            probe.runAt(0)
            probe.calls shouldBe listOf("0 1", "2000 1", "2100 1")
        }

        val stops = mapOf<String, Probe.() -> Unit>(
            "an abort" to { source.abort() },
            "cancelling the scope" to { scope.cancel() },
        )
        for ((stopName, stop) in stops) {
            for ((moment, time) in mapOf("during an attempt" to 200L, "between attempts" to 1020L)) {
                timed("$stopName $moment keeps the data, with no failure and no retry") {
                    val probe = Probe(this, { retry(fixedRetry(3, 50.milliseconds)) }) {
                        after(1000) { throw IOException("down") }
                    }
                    probe.source.set(7)
                    val failures = mutableListOf<Throwable>()
                    val run = probe.source.run(1).onFailure { failures += it }
                    advanceTo(time)
                    probe.stop()
                    advanceTo(10_000)
                    probe.states.last() shouldBe "$time aborted"
                    probe.source.state.data shouldBe 7
                    run.outcome?.isAborted shouldBe true
                    probe.calls shouldBe listOf("0 1")
                    failures shouldBe emptyList()
                }
            }
        }
    })
