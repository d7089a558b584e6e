package dev.asyncstate.coroutines

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeout
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds

class SuspendRetriesTest :
    FunSpec({
        val twice = fixedRetry(2, 10.milliseconds)

        timed("reconnect is refused for a suspend producer, and leaves no job behind") {
            val scope = childScope()
            shouldThrow<IllegalStateException> { scope.source<Int>({ reconnect(twice) }) { 1 } }
                .message shouldContain "reconnect needs a stream"
            scope.childCount shouldBe 0
        }

        timed("a registry's default reconnect serves its flows, and does not refuse its suspend producers") {
            val registry = Registry.builder().defaults { it.reconnect(twice) }.build()
            registry.register(SourceKey.of<Int, Int>("one"), backgroundScope) { it }.run(1).await() shouldBe 1
            var opened = 0
            val ticks = registry.registerFlow(SourceKey.of<Int, Int>("many"), backgroundScope) {
                flow {
                    emit(++opened)
                    if (opened == 1) throw IOException("dropped")
                }
            }
            ticks.run(1)
            delay(100)
            ticks.state.data shouldBe 2
        }

        timedBothWays("a send's timeout cancels its children before the retry, which has the same key") {
            val log = mutableListOf<String>()
            val keys = mutableSetOf<String>()
            val save = backgroundScope.mutation<String, String>({ timeout(100.milliseconds).retry(twice) }) { text ->
                keys += idempotencyKey
                log += "start $attempt"
                if (attempt == 1) launch { untilCancelled { log += "child ended" } }
                text
            }
            save.send("a").await() shouldBe "a"
            log shouldBe listOf("start 1", "child ended", "start 2")
            keys.size shouldBe 1
        }

        timedBothWays("a child that fails after a send has returned is retried, and the guess stays meanwhile") {
            val notes = Notes(this).source
            notes.load("a").await()
            val save = backgroundScope.mutation<String, Int>({
                optimistic(notes, { it }) { _, text -> mine(text) }.retry(twice)
            }) {
                val number = attempt
                launch { after(5) { if (number < 3) throw IOException("down") } }
                number
            }
            val sent = save.send("a")
            delay(22)
            notes.state.data shouldBe "a:v1+mine"
            sent.await() shouldBe 3
        }

        timedBothWays("withTimeout in a send leaves its key stale, though a later attempt is plainly refused") {
            val notes = Notes(this)
            notes.source.load("a").await()
            val save = backgroundScope.mutation<String, Unit>({
                optimistic(notes.source, { it }) { _, text -> mine(text) }.retry(twice)
            }) {
                check(attempt == 1) { "refused" }
                notes.text = "v2"
                withTimeout(10) { awaitCancellation() }
            }
            save.send("a").awaitOutcome().isFailure shouldBe true
            notes.source.load("a").await() shouldBe "a:v2"
        }

        timedBothWays("a page's timeout cancels its loader, and the retry asks for the same cursor") {
            val log = mutableListOf<String>()
            val lists = backgroundScope.pagedSource(
                0,
                { row: Int -> row },
                options = { timeout(100.milliseconds).retry(twice) },
            ) { _: String, cursor ->
                if (attempt == 1) untilCancelled { log += "ended $cursor" }
                Page(listOf(cursor), cursor + 1)
            }
            val pager = Pager.over(lists.of("a"))
            pager.loadNext().await()
            pager.loadNext().await().items shouldBe listOf(0, 1)
            pager.refresh().await().items shouldBe listOf(0, 1)
            log shouldBe listOf("ended 0", "ended 1", "ended 0", "ended 1")
        }
    })
