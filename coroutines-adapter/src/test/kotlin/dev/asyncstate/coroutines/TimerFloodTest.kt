@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.ints.shouldBeLessThan
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.test.currentTime
import java.util.concurrent.ConcurrentLinkedQueue
import kotlin.coroutines.CoroutineContext
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

private const val CALLS = 1_000_000
private const val FEW = 100

private fun Job.descendants(): Int = children.sumOf { 1 + it.descendants() }

private class StalledDispatcher : CoroutineDispatcher() {
    val tasks = ConcurrentLinkedQueue<Runnable>()

    override fun dispatch(context: CoroutineContext, block: Runnable) {
        tasks += block
    }
}

class TimerFloodTest :
    FunSpec({
        timed("a million debounced calls leave few coroutines, and the last starts on time") {
            val probe = Probe(this, { debounce(100.milliseconds) })
            repeat(CALLS) { probe.source.run(it + 1) }
            checkNotNull(probe.scope.coroutineContext[Job]).descendants() shouldBeLessThan FEW
            advanceTo(1000)
            probe.calls shouldBe listOf("100 $CALLS")
        }

        test("a million debounced calls queue few tasks on a stalled dispatcher, and closing leaves no job") {
            val dispatcher = StalledDispatcher()
            val scope = CoroutineScope(dispatcher)
            scope.source<Int, Int>({ debounce(3600.seconds) }) { it }.use { source ->
                repeat(CALLS) { source.run(it) }
                dispatcher.tasks.size shouldBeLessThan FEW
            }
            generateSequence(dispatcher.tasks::poll).forEach { it.run() }
            scope.childCount shouldBe 0
        }

        timed("timers set during a flood fire on time and in order, unless cancelled") {
            val scheduler = DispatcherScheduler(childScope()) { currentTime }
            val fired = mutableListOf<String>()
            fun timer(name: String, millis: Int) =
                scheduler.schedule(millis.milliseconds.toJavaDuration()) { fired += "$currentTime $name" }
            repeat(1000) { timer("cancelled at once", 10).close() }
            timer("a", 50)
            timer("b", 50)
            timer("c", 0)
            val late = timer("cancelled later", 50)
            advanceTo(20)
            late.close()
            advanceTo(1000)
            fired shouldBe listOf("0 c", "50 a", "50 b")
        }
    })
