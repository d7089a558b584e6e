@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Source
import dev.asyncstate.testing.VirtualTime
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.resetMain
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.setMain
import java.net.URLClassLoader
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

class SchedulerTest :
    FunSpec({
        timed("a task never runs inside schedule, on any dispatcher") {
            val virtual = listOf(StandardTestDispatcher(testScheduler), UnconfinedTestDispatcher(testScheduler))
            for (dispatcher in virtual + Dispatchers.Unconfined) {
                val caller = Thread.currentThread()
                var scheduling = true
                val ranInside = CompletableDeferred<Boolean>()
                DispatcherScheduler(childScope(dispatcher), null).schedule(Duration.ZERO.toJavaDuration()) {
                    ranInside.complete(scheduling && Thread.currentThread() === caller)
                }
                scheduling = false
                ranInside.await() shouldBe false
            }
        }

        timed("a timer fires on time, and a cancelled one leaves no job") {
            val scope = childScope()
            val scheduler = DispatcherScheduler(scope, null)
            val fired = mutableListOf<Long>()
            for (wait in listOf(Duration.ZERO, 1.seconds)) {
                scheduler.schedule(wait.toJavaDuration()) {
                    fired +=
                        currentTime
                }
            }
            val endless = scheduler.schedule(Duration.INFINITE.toJavaDuration()) { fired += -1 }
            advanceTo(5000)
            endless.close()
            runCurrent()
            fired shouldBe listOf(0L, 1000L)
            scope.childCount shouldBe 0
        }

        timed("the clocks follow virtual time wherever delay does") {
            val dispatcher = StandardTestDispatcher(testScheduler)
            Dispatchers.setMain(dispatcher)
            try {
                advanceTo(1234)
                val limited = childScope(dispatcher.limitedParallelism(1))
                val main = CoroutineScope(Dispatchers.Main.immediate)
                for (scope in listOf(this, backgroundScope, limited, main, CoroutineScope(dispatcher))) {
                    scope.source<Int> { 1 }.use { it.state.timestamp.toEpochMilli() shouldBe 1234 }
                    DispatcherScheduler(scope, testClockOf(scope.coroutineContext)).nanoTime() shouldBe 1_234_000_000
                }
            } finally {
                Dispatchers.resetMain()
            }
        }

        timed("the clocks are real where delay is") {
            testClockOf(backgroundScope.coroutineContext + Dispatchers.Default) shouldBe null
            testClockOf(Dispatchers.Main) shouldBe null
        }

        test("the test library is not needed at run time") {
            val jars = listOf(Host::class, Source::class, Job::class, Unit::class)
                .map { it.java.protectionDomain.codeSource.location }
            URLClassLoader(jars.toTypedArray(), ClassLoader.getPlatformClassLoader()).use { loader ->
                val context = loader.loadClass("kotlin.coroutines.EmptyCoroutineContext").getField("INSTANCE").get(null)
                loader.loadClass("dev.asyncstate.coroutines.TestClockKt")
                    .getMethod("testClockOf", loader.loadClass("kotlin.coroutines.CoroutineContext"))
                    .invoke(null, context) shouldBe null
            }
        }

        timed("a scheduler in the options wins") {
            val time = VirtualTime()
            val poller = backgroundScope.source<Int>({ scheduler(time) }) { 1 }.poll(1.seconds)
            advanceTo(5000)
            poller.runCount shouldBe 1
            time.advanceBy(1.seconds.toJavaDuration())
            poller.runCount shouldBe 2
        }
    })
