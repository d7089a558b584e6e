@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Unobserved
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

class CollectorLifetimeTest :
    FunSpec({
        timed("collectors within the grace share one start, which stops a grace after the last") {
            val events = mutableListOf<String>()
            val source = backgroundScope.flowSource<Int>({
                runOnSubscribe()
                whenUnobserved(5.seconds, Unobserved.ABORT)
            }) {
                flow {
                    events += "$currentTime start"
                    emit(1)
                    untilCancelled { events += "$currentTime stop" }
                }
            }
            val states = source.asStateFlow()
            states.value.isInitial shouldBe true
            states.first { it.isSuccess }
            advanceTo(4000)
            states.first().data shouldBe 1
            advanceTo(8999)
            events shouldBe listOf("0 start")
            advanceTo(9000)
            events shouldBe listOf("0 start", "9000 stop")
            backgroundScope.launch { states.collect {} }
            advanceTo(60_000)
            events shouldBe listOf("0 start", "9000 stop", "9000 start")
        }

        timed("polling pauses and the state resets without collectors, until one comes back") {
            val source = backgroundScope.source<Long>({
                whenUnobserved(1500.milliseconds, Unobserved.PAUSE_POLLING, Unobserved.RESET)
            }) { currentTime }
            val poller = source.poll(1.seconds)
            source.asStateFlow().first()
            advanceTo(10_000)
            poller.runCount shouldBe 2
            source.state.isInitial shouldBe true
            source.asStateFlow().first { it.isSuccess }.data shouldBe 10_000
        }
    })
