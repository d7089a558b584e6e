@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import dev.asyncstate.Unobserved
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private class Option(
    val name: String,
    val statesWhenInfinite: List<String>,
    val set: SourceBuilder<Int, Int>.(Duration) -> Unit,
)

private val firstRun = listOf("0 pending", "100 success 1")
private val bothRuns = firstRun + listOf("1000 pending", "1100 success 2")

private val options = listOf(
    Option("debounce", emptyList()) { debounce(it) },
    Option("delay", emptyList()) { this.delay(it) },
    Option("throttle", firstRun) { throttle(it) },
    Option("throttleLatest", firstRun) { throttleLatest(it) },
    Option("skipPendingFor", listOf("100 success 1", "1100 success 2")) { skipPendingFor(it) },
    Option("keepPendingFor", listOf("0 pending", "1000 pending")) { keepPendingFor(it) },
    Option("timeout", bothRuns) { timeout(it) },
    Option("onSlow", bothRuns) { onSlow(it) { run -> run.abort() } },
)

class DurationLimitsTest :
    FunSpec({
        for (option in options) {
            timed("an infinite ${option.name} never elapses, and closing ends its runs") {
                val probe = Probe(this, { option.set(this, Duration.INFINITE) })
                val runs = probe.runAt(0, 1000)
                probe.states shouldBe option.statesWhenInfinite
                probe.source.close()
                runCurrent()
                runs.count { it.outcome == null } shouldBe 0
                probe.scope.childCount shouldBe 0
            }

            test("a negative ${option.name} is refused by name") {
                for (negative in listOf((-1).milliseconds, -Duration.INFINITE)) {
                    shouldThrow<IllegalArgumentException> { option.set(Source.builder(), negative) }
                        .message shouldContain option.name
                }
            }
        }

        timed("an infinite retry delay keeps the run pending") {
            val policies = listOf(
                fixedRetry(1, Duration.INFINITE),
                exponentialRetry(1, Duration.INFINITE, Duration.INFINITE),
            )
            for (policy in policies) {
                val probe = Probe(this, { retry(policy) }) { throw IOException("down") }
                probe.runAt(currentTime)
                probe.calls.size shouldBe 1
                probe.source.state.isPending shouldBe true
            }
        }

        timed("an infinite cap lets the retry delay keep doubling") {
            val policy = exponentialRetry(3, 1.seconds, Duration.INFINITE).withJitter(0.0)
            val probe = Probe(this, { retry(policy) }) { throw IOException("down") }
            probe.runAt(0)
            probe.calls shouldBe listOf("0 1", "1000 1", "3000 1", "7000 1")
        }

        timed("an infinite grace never stops the run") {
            val source = backgroundScope.source<Int>({ whenUnobserved(Duration.INFINITE, Unobserved.ABORT) }) {
                awaitCancellation()
            }
            source.run()
            source.asStateFlow().first()
            advanceTo(1_000_000_000)
            source.state.isPending shouldBe true
        }
    })
