@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.future.await
import kotlinx.coroutines.job
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds

class GroupsTest :
    FunSpec({
        timed("a registered source takes the shared options, and leaves with its scope") {
            val registry = Registry.builder().defaults { it.debounce(300.milliseconds) }.build()
            val scope = childScope()
            val name = SourceKey.of<Unit, String>("name")
            val feed = SourceKey.of<Int, Int>("feed")
            registry.register(name, scope) { args -> "got $args" }
            registry.registerFlow(feed, scope, { debounce(10.milliseconds) }) { flowOf(it) }
            registry[name].run().await() shouldBe "got kotlin.Unit"
            registry[feed].run(7).await() shouldBe 7
            currentTime shouldBe 310
            scope.cancel()
            registry.sources().asStateFlow().value shouldBe emptyMap()
        }

        timed("a request's instance holds no job once the request is closed") {
            val registry = Registry.builder().build()
            val scope = childScope()
            val key = SourceKey.of<Int, Int>("double")
            registry.register(key, scope) { it * 2 }
            registry.scopeBuilder().build().use { request ->
                request[key].run(2).await() shouldBe 4
                scope.childCount shouldBe 2
            }
            runCurrent()
            scope.childCount shouldBe 1
            registry[key].state.isInitial shouldBe true
        }

        timed("a selector is a StateFlow that subscribes only while it is collected") {
            val source = backgroundScope.source<String, String> { it }
            val length = source.select { it.data?.length ?: 0 }.asStateFlow()
            source.set("ab")
            length.value shouldBe 2
            source.subscriberCount shouldBe 0
            val long = async { length.first { it > 2 } }
            runCurrent()
            source.subscriberCount shouldBe 1
            source.run("abc")
            long.await() shouldBe 3
            source.subscriberCount shouldBe 0
        }

        timed("a suspend interceptor waits, changes the arguments and holds no job afterwards") {
            val scope = childScope()
            val doubling = scope.interceptor<Int, Int> { proceed(after(50) { context.args * 2 }).await() + 1 }
            backgroundScope.source<Int, Int>({ intercept(doubling) }) { it }.run(3).await() shouldBe 7
            runCurrent()
            currentTime shouldBe 50
            scope.childCount shouldBe 0
        }

        timed("an interceptor's failure is the run's, and an abort cancels its coroutine") {
            val scope = childScope()
            var cleanedUp = false
            val picky = scope.interceptor<Int, Int> {
                if (context.args == 1) throw IOException("refused") else untilCancelled { cleanedUp = true }
            }
            val source = scope.source<Int, Int>({ intercept(picky) }) { it }
            shouldThrow<IOException> { source.run(1).await() }
            source.run(2)
            runCurrent()
            source.abort()
            runCurrent()
            cleanedUp shouldBe true
            source.isClosed shouldBe false
        }

        timed("the end of an interceptor's scope aborts the run") {
            val scope = childScope()
            val passing = scope.interceptor<Int, Int> { proceed().await() }
            var aborted = false
            val source = backgroundScope.source<Int, Int>({ intercept(passing) }) {
                onAbort { aborted = true }
                awaitCancellation()
            }
            val run = source.run(1)
            runCurrent()
            scope.cancel()
            run.awaitOutcome().isAborted shouldBe true
            aborted shouldBe true
        }

        timed("a suspend renewal is shared, and its failure leaves the scope alive") {
            var renewals = 0
            val refresh = backgroundScope.tokenRefresh({ it is SecurityException }) {
                delay(50)
                if (++renewals == 1) throw IOException("offline")
            }
            val source = backgroundScope.source<Int, Int>({ intercept(refresh.interceptor()) }) {
                if (renewals < 2) throw SecurityException("expired") else it
            }
            shouldThrow<SecurityException> { source.run(0).await() }
            List(3) { source.lane(it).run(it) }.map { it.await() } shouldBe listOf(0, 1, 2)
            renewals shouldBe 2
        }
    })
