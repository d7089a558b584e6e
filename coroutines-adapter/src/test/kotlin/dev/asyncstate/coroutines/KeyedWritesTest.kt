@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Unobserved
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.collect
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withTimeout
import java.io.IOException
import kotlin.time.Duration.Companion.seconds

class KeyedWritesTest :
    FunSpec({
        for (cached in listOf(true, false)) {
            timed("a cancelled commit is rolled back, and reloaded for a collector (cached: $cached)") {
                val notes = Notes(this, cached)
                notes.source.run("a").await()
                backgroundScope.launch { notes.source.asStateFlow().collect() }
                val caller = launch {
                    notes.source.updateOptimistically(::mine) {
                        notes.text += "+mine"
                        awaitCancellation()
                    }
                }
                runCurrent()

                caller.cancel()
                runCurrent()
                notes.source.state.data shouldBe "a:v1"

                advanceTo(200)
                notes.source.state.getOrThrow() shouldBe "a:v1+mine"
            }

            timed("an edit of the previous key's rows stays out of the key being loaded (cached: $cached)") {
                val source = Notes(this, cached).source
                source.run("a").await()
                val next = source.run("b")

                source.updateOptimistically(::mine) { delay(50) }
                source.state.data shouldBe "a:v1+mine"
                source.state.isPreviousData shouldBe true

                next.await()
                source.state.getOrThrow() shouldBe "b:v1"
            }
        }

        timed("a commit that times out leaves its key stale") {
            val source = Notes(this).source
            source.run("a").await()

            shouldThrow<TimeoutCancellationException> {
                source.updateOptimistically(::mine) { withTimeout(50) { awaitCancellation() } }
            }

            source.state.data shouldBe "a:v1"
            source.cache().isFresh("a") shouldBe false
        }

        timed("a commit that is refused leaves its key fresh") {
            val source = Notes(this).source
            source.run("a").await()

            shouldThrow<IOException> { source.updateOptimistically(::mine) { throw IOException("refused") } }

            source.state.data shouldBe "a:v1"
            source.cache().isFresh("a") shouldBe true
        }

        timed("a write survives a reset that fires while it is committed") {
            val source = Notes(this) {
                defaultArgs("a").runOnSubscribe().whenUnobserved(1.seconds, Unobserved.RESET)
            }.source
            source.asStateFlow().first { it.isSuccess }

            source.updateOptimistically(::mine) { delay(2.seconds) }

            source.asStateFlow().first { it.isSuccess }.data shouldBe "a:v1+mine"
        }
    })
