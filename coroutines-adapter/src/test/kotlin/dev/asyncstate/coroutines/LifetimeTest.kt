@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.Source
import dev.asyncstate.Status.PENDING
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import io.mockk.mockk
import io.mockk.verify
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.plus
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import java.lang.ref.WeakReference

class LifetimeTest :
    FunSpec({
        timed("cancelling the scope aborts at once, and the scope completes after the producer has unwound") {
            val scope = childScope()
            val log = mutableListOf<String>()
            val source = scope.source<String>({ initialValue("A") }) {
                onAbort { log.add("hook $abortReason") }
                launch { untilCancelled { after(200) { log += "child" } } }
                untilCancelled { after(100) { log += "producer" } }
            }
            val onFailure = mockk<(Throwable) -> Unit>()
            source.run().onFailure(onFailure)
            advanceTo(200)
            scope.cancel()
            log shouldBe listOf("hook CLOSED")
            source.isClosed shouldBe true
            source.state.abortReason shouldBe AbortReason.CLOSED
            source.state.data shouldBe "A"
            scope.coroutineContext.job.join()
            currentTime shouldBe 400
            log shouldBe listOf("hook CLOSED", "producer", "child")
            verify(exactly = 0) { onFailure(any()) }
        }

        timed("a producer that feels the cancellation before its source does is still aborted") {
            for (nested in listOf(false, true)) {
                val outer = childScope(Dispatchers.Unconfined)
                val earlierChild = CompletableDeferred<Int>(outer.coroutineContext.job)
                val scope = if (nested) outer + Job(outer.coroutineContext.job) else outer
                val hook = mockk<AutoCloseable>(relaxed = true)
                val run = scope.source<Int> {
                    onAbort(hook)
                    earlierChild.await()
                }.run()
                outer.cancel()
                run.outcome.abortReason shouldBe AbortReason.CLOSED
                verify(exactly = 1) { hook.close() }
            }
        }

        test("on real threads, cancelling the scope always aborts and never fails") {
            repeat(2000) {
                val scope = CoroutineScope(Dispatchers.Default)
                val earlierChild = CompletableDeferred<Int>(scope.coroutineContext.job)
                val run = scope.source<Int> { earlierChild.await() }.run()
                scope.coroutineContext.job.cancelAndJoin()
                run.outcome.abortReason shouldBe AbortReason.CLOSED
            }
        }

        timed("an abort fires hooks, then cancels the coroutine and its children, even when unconfined") {
            val log = mutableListOf<String>()
            val source = childScope(Dispatchers.Unconfined).source<Int> {
                onAbort { log += "hook" }
                launch { untilCancelled { log += "child" } }
                untilCancelled { log += "producer" }
            }
            source.run().abort()
            log shouldBe listOf("hook", "child", "producer")
            source.isClosed shouldBe false
        }

        timed("closing a source releases its job once the producer has unwound") {
            val scope = childScope()
            val source = scope.source<Int> { untilCancelled { delay(100) } }
            source.run()
            runCurrent()
            source.close()
            advanceTo(99)
            scope.childCount shouldBe 1
            advanceTo(100)
            scope.childCount shouldBe 0
            scope.isActive shouldBe true
        }

        timed("a source made in a cancelled scope is closed") {
            val source = childScope().apply { cancel() }.source<Int> { 1 }
            source.isClosed shouldBe true
            source.run().outcome.abortReason shouldBe AbortReason.CLOSED
        }

        timed("the sources of one builder live and close independently") {
            val scope = childScope()
            val builder = Source.builder<Int, Int>().suspending(scope) { n -> after(100) { n * 2 } }
            scope.childCount shouldBe 0
            builder.build().close()
            val (closed, open) = List(2) { builder.build() }
            closed.run(1)
            val run = open.run(2)
            closed.close()
            run.await() shouldBe 4
            scope.cancel()
            open.isClosed shouldBe true
        }

        timed("a bad option leaves no job behind") {
            val scope = childScope()
            shouldThrow<IllegalStateException> { scope.source<Int>({ sync { 1 } }) { 2 } }
                .message shouldContain "one producer"
            scope.childCount shouldBe 0
        }

        timed("the failure of a producer or its child is a state, and the scope lives") {
            val uncaught = mutableListOf<Throwable>()
            val scope = childScope(CoroutineExceptionHandler { _, error -> uncaught += error })
            val error = IOException("down")
            val source = scope.source<Boolean, Int> { inChild ->
                if (!inChild) throw error
                launch { after(50) { throw error } }
                1
            }
            source.run(false).awaitOutcome().error shouldBeSameInstanceAs error
            source.run(true).awaitOutcome().error shouldBeSameInstanceAs error
            scope.isActive shouldBe true
            uncaught shouldBe emptyList()
        }

        timed("what a superseded producer throws as it unwinds is discarded") {
            val uncaught = mutableListOf<Throwable>()
            val scope = childScope(CoroutineExceptionHandler { _, error -> uncaught += error })
            val source = scope.source<Int, Int>({ onUncaught { uncaught += it } }) { n ->
                if (n == 1) untilCancelled { throw IOException("closed") } else after(10) { n }
            }
            source.run(1)
            runCurrent()
            source.run(2).await() shouldBe 2
            scope.isActive shouldBe true
            uncaught shouldBe emptyList()
        }

        timed("an owner whose scope is cancelled can be collected while the source and the run live on") {
            val source = backgroundScope.source<Int> { awaitCancellation() }
            val run = source.run()
            val otherWaiter = run.toFuture()
            val scope = childScope()
            fun own(owner: MutableList<Any?>): WeakReference<Any> {
                scope.launch { source.asStateFlow().collect { owner += it } }
                scope.launch { source.transitions().collect { owner += it } }
                scope.launch { run.subscribe { owner += it }.use { owner += run.await() } }
                return WeakReference(owner)
            }
            val owner = own(mutableListOf())
            runCurrent()
            source.subscriberCount shouldBe 2
            scope.coroutineContext.job.cancelAndJoin()
            owner.isCollected() shouldBe true
            otherWaiter.isDone shouldBe false
            source.state.status shouldBe PENDING
        }
    })
