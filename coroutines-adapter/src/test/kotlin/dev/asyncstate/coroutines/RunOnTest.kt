@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds

class RunOnTest :
    FunSpec({
        timed("each change of the arguments runs, and a repeat does not") {
            val probe = Probe(this, {})
            val job = probe.source.runOn(probe.scope, flow { for (args in listOf(1, 1, 2)) emit(after(200) { args }) })
            advanceTo(1000)
            probe.calls shouldBe listOf("200 1", "600 2")
            probe.states.last() shouldBe "700 success 2"
            job.isCompleted shouldBe true
        }

        timed("arguments that miss the condition abort the run before them") {
            val probe = Probe(this, {})
            val args = MutableStateFlow(1)
            probe.source.runOn(probe.scope, args) { it > 0 }
            advanceTo(50)
            args.value = 0
            advanceTo(500)
            args.value = 1
            advanceTo(1000)
            probe.states shouldBe listOf("0 pending", "50 aborted", "500 pending", "600 success 1")
        }

        timed("arguments that miss the condition abort every earlier run, also behind a debounce") {
            val probe = Probe(this, { debounce(20.milliseconds) })
            val args = MutableStateFlow(1)
            probe.source.runOn(probe.scope, args) { it > 0 }
            advanceTo(50)
            args.value = 2
            advanceTo(60)
            args.value = 0
            advanceTo(1000)
            probe.states shouldBe listOf("20 pending", "60 aborted")
        }

        timed("arguments that miss the condition leave someone else's run alone") {
            val probe = Probe(this, {})
            val args = MutableStateFlow(1)
            probe.source.runOn(probe.scope, args) { it > 0 }
            advanceTo(50)
            val other = probe.source.run(7)
            args.value = 0
            other.await() shouldBe 7
        }

        timed("a flow that has emitted stops when the condition fails, also after someone refreshed it") {
            val collectors = MutableStateFlow("x")
            val source = childScope().flowSource<Int, String> { collectors }
            val args = MutableStateFlow(1)
            source.runOn(backgroundScope, args) { it > 0 }
            runCurrent()
            source.refresh()
            runCurrent()
            collectors.subscriptionCount.value shouldBe 1
            args.value = 0
            runCurrent()
            collectors.subscriptionCount.value shouldBe 0
        }

        timed("cancelling the job ends the work for its value") {
            val probe = Probe(this, {})
            val job = probe.source.runOn(probe.scope, MutableStateFlow(1))
            advanceTo(50)
            job.cancel()
            advanceTo(1000)
            probe.states shouldBe listOf("0 pending", "50 aborted")
        }

        timed("a flow can show an error and go on") {
            val source = childScope().flowSource<String> {
                flow {
                    emit("x")
                    showError(IOException("offline"))
                    emit(after(100) { "y" })
                }
            }
            source.run()
            runCurrent()
            source.state.error?.message shouldBe "offline"
            advanceTo(100)
            source.state.getOrThrow() shouldBe "y"
        }

        timed("a run lands although the caller of a load of its key is cancelled") {
            val probe = Probe(this, {})
            probe.source.run(1)
            val caller = launch { probe.source.load(1).await() }
            advanceTo(50)
            caller.cancel()
            advanceTo(1000)
            probe.states.last() shouldBe "100 success 1"
        }

        timed("closing the source ends the collection") {
            val probe = Probe(this, {})
            val args = MutableStateFlow(1)
            probe.source.runOn(backgroundScope, args)
            runCurrent()
            args.subscriptionCount.value shouldBe 1
            probe.source.close()
            runCurrent()
            args.subscriptionCount.value shouldBe 0
        }

        timed("the flow's exception fails the job, and the source lives on") {
            val probe = Probe(this, {})
            val errors = mutableListOf<String?>()
            val scope =
                CoroutineScope(
                    coroutineContext + Job() + CoroutineExceptionHandler { _, error ->
                        errors += error.message
                    },
                )
            probe.source.runOn(scope, flow { throw IOException("no input") }).join()
            errors shouldBe listOf("no input")
            probe.source.run(1).await() shouldBe 1
        }
    })
