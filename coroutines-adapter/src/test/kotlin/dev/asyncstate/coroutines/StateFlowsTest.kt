@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AsyncState
import dev.asyncstate.Status.ABORTED
import dev.asyncstate.Status.FAILURE
import dev.asyncstate.Status.INITIAL
import dev.asyncstate.Status.PENDING
import dev.asyncstate.Status.SUCCESS
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onSubscription
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds

class StateFlowsTest :
    FunSpec({
        timed("the value shows a write at once, with no collector and no subscription") {
            val source = backgroundScope.source<String> { "" }
            val states = source.asStateFlow()
            for (text in listOf("a", "ab", "abc")) {
                source.set(text)
                states.value.data shouldBe text
            }
            states.replayCache shouldBe listOf(source.state)
            source.subscriberCount shouldBe 0
        }

        timed("a collector sees a second run end, even with the same result at the same time") {
            val error = IOException("down")
            val source = backgroundScope.source<Boolean, Int> { fails -> if (fails) throw error else 1 }
            val seen = mutableListOf<AsyncState<Boolean, Int>>()
            backgroundScope.launch { source.asStateFlow().collect { seen += it } }
            for (fails in listOf(false, false, true, true)) {
                source.run(fails)
                runCurrent()
            }
            seen.filter { it.isSettled }.map { it.status } shouldBe listOf(SUCCESS, SUCCESS, FAILURE, FAILURE)
        }

        timed("a collector is a subscriber until it is cancelled, and a later one gets new values") {
            var cleanUps = 0
            val source = backgroundScope.flowSource<Long> {
                launch { untilCancelled { after(10) { cleanUps++ } } }
                ticker(100.milliseconds).map { currentTime }
            }
            val states = source.asStateFlow()
            source.run()
            val earlier = launch { states.collect {} }
            advanceTo(250)
            source.subscriberCount shouldBe 1
            earlier.cancelAndJoin()
            source.subscriberCount shouldBe 0
            advanceTo(300)
            states.take(3).toList().map { it.data } shouldBe listOf(300L, 400L, 500L)
            source.close()
            advanceTo(1000)
            cleanUps shouldBe 1
        }

        timed("onSubscription runs once the collector is a subscriber") {
            val source = backgroundScope.source<Int> { 0 }
            source.asStateFlow().onSubscription { source.set(source.subscriberCount) }.first().data shouldBe 1
        }

        timed("transitions skips nothing and ends with the source") {
            val source = backgroundScope.source<Int> { awaitCancellation() }
            val seen = async { source.transitions().toList() }
            runCurrent()
            source.set(1)
            source.set(1)
            source.run()
            source.close()
            seen.await().map { it.status } shouldBe listOf(INITIAL, SUCCESS, SUCCESS, PENDING, ABORTED)
            source.transitions().toList() shouldBe listOf(source.state)
        }

        timed("a collector that falls too far behind gets what was kept, then an error") {
            val source = backgroundScope.source<Int> { 0 }
            val seen = mutableListOf<Int?>()
            shouldThrow<IllegalStateException> {
                source.transitions(capacity = 2).collect { state ->
                    seen += state.data
                    if (state.isInitial) (1..5).forEach { source.set(it) }
                }
            }.message shouldContain "2 states behind"
            seen shouldBe listOf(null, 1, 2)
            source.subscriberCount shouldBe 0
            shouldThrow<IllegalArgumentException> { source.transitions(0) }.message shouldContain "capacity"
        }
    })
