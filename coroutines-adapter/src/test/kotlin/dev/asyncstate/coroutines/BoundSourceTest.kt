@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.test.runCurrent
import kotlin.time.Duration.Companion.hours

class BoundSourceTest :
    FunSpec({
        for (cached in listOf(true, false)) {
            timed("collectors of equal arguments share one call (cached: $cached)") {
                val notes = Notes(this, cached)

                val screens = listOf("a", "a", "b").map { id ->
                    async { notes.source.of(id).asStateFlow().first { it.isSuccess }.data }
                }

                screens.map { it.await() } shouldBe listOf("a:v1", "a:v1", "b:v1")
                notes.calls shouldBe 2
            }

            timed("a StateFlow that is held loads after a long idle time, and after a clear (cached: $cached)") {
                val notes = Notes(this, cached)
                val held = notes.source.of("a").asStateFlow()
                held.first { it.isSuccess }
                delay(2.hours)
                notes.text = "v2"
                held.first { it.data == "a:v2" }

                notes.source.clear()
                held.value.data shouldBe null

                held.first { it.isSuccess }.data shouldBe "a:v2"
                notes.calls shouldBe 3
            }
        }

        timed("a cached value is there before anyone collects, and reading it loads nothing") {
            val notes = Notes(this)
            notes.source.load("a").await()

            notes.source.of("a").asStateFlow().value.data shouldBe "a:v1"
            notes.source.of("b").asStateFlow().value.isInitial shouldBe true

            runCurrent()
            notes.calls shouldBe 1
        }

        timed("a flow is collected only while its bound source is") {
            val table = MutableStateFlow(1)
            val bound = backgroundScope.flowSource<String, Int>({ cache() }) { table }.of("a")
            bound.asStateFlow().first { it.isSuccess }
            runCurrent()
            table.subscriptionCount.value shouldBe 0

            table.value = 2

            bound.asStateFlow().first { it.data == 2 }.isSuccess shouldBe true
        }

        timed("cancelling the scope closes a bound source") {
            val scope = childScope()
            val bound = scope.source<String, String> { awaitCancellation() }.of("a")
            val run = bound.run()

            scope.cancel()
            runCurrent()

            bound.isClosed shouldBe true
            run.outcome.abortReason shouldBe AbortReason.CLOSED
        }
    })
