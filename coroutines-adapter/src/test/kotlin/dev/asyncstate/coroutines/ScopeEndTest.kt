@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.Mutation
import dev.asyncstate.Outbox
import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Source
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.future.await
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.yield
import java.io.IOException
import java.util.concurrent.ConcurrentHashMap
import kotlin.time.Duration.Companion.hours

/** A phone and its server, which outlast the scopes of the app. */
private class Phone {
    val queue = MapStorage()
    val disk = MapStorage()
    var server = "old"

    fun notes(scope: CoroutineScope) = scope.source<Int, String>({
        cache { freshFor(1.hours).storage(disk, PlainText, Runnable::run) }
    }) { server }

    fun outbox(scope: CoroutineScope) = scope.outbox(queue, Runnable::run)

    fun save(scope: CoroutineScope, outbox: Outbox?, options: Mutation.Builder<String, String>.() -> Unit = {}) =
        scope.mutation<String, String>({
            if (outbox != null) outbox(outbox, "save", PlainText)
            options()
        }) { text ->
            delay(50)
            server = text
            after(50) { text }
        }
}

private fun Mutation.Builder<String, String>.edits(notes: Source<Int, String>) {
    optimistic(notes, { 1 }) { text, _ -> text }
}

class ScopeEndTest :
    FunSpec({
        timedBothWays("a send that the scope cuts short leaves its stored key stale") {
            val phone = Phone()
            val app = childScope()
            val notes = phone.notes(app)
            notes.load(1).await()
            val sent = phone.save(app, null) { edits(notes) }.send("new")
            delay(70)
            app.coroutineContext.job.cancelAndJoin()
            sent.outcome.abortReason shouldBe AbortReason.CLOSED
            phone.notes(backgroundScope).load(1).await() shouldBe "new"
        }

        for (durable in listOf(false, true)) {
            timedBothWays("a write that is confirmed after its source's scope ended is not lost (outbox: $durable)") {
                val phone = Phone()
                val screen = childScope()
                val notes = phone.notes(screen)
                notes.load(1).await()
                val outbox = if (durable) phone.outbox(backgroundScope) else null
                val save = phone.save(backgroundScope, outbox) { edits(notes) }
                outbox?.start()?.await()
                val sent = save.send("new")
                delay(10)
                screen.cancel()
                sent.await()
                delay(10)
                phone.notes(backgroundScope).load(1).await() shouldBe "new"
            }
        }

        timedBothWays("the next screen's mutation sends what the last one left in the app's outbox") {
            val phone = Phone()
            val outbox = phone.outbox(backgroundScope)
            val screen = childScope()
            val save = phone.save(screen, outbox)
            outbox.start().await()
            save.send("new")
            delay(10)
            screen.cancel()
            delay(10)
            phone.save(backgroundScope, outbox)
            delay(200)
            phone.server shouldBe "new"
            phone.queue.entries.size shouldBe 0
        }

        timedBothWays("the end of an interceptor's scope leaves the writes in their outbox") {
            val phone = Phone()
            val session = childScope()
            val outbox = phone.outbox(backgroundScope)
            val save = phone.save(backgroundScope, outbox) { intercept(session.interceptor { proceed().await() }) }
            outbox.start().await()
            repeat(3) { save.send("edit $it") }
            delay(10)
            session.cancel()
            delay(5_000)
            phone.queue.entries.size shouldBe 3
            outbox.close()
            phone.outbox(backgroundScope).also { phone.save(backgroundScope, it) }.start().await()
            delay(500)
            phone.server shouldBe "edit 2"
        }

        timedBothWays("an interceptor's own failure is one of the outbox's attempts") {
            val phone = Phone()
            val flaky = backgroundScope.interceptor<String, String> {
                if (context.attempt == 1) throw IOException("no token") else proceed().await()
            }
            val outbox = phone.outbox(backgroundScope)
            val save = phone.save(backgroundScope, outbox) { intercept(flaky) }
            outbox.start().await()
            save.send("new").await() shouldBe "new"
        }

        timedBothWays("a renewal that the app's end cuts short does not fail its write for good") {
            val phone = Phone()
            val app = childScope()
            val login = app.async { awaitCancellation() }
            val refresh = app.tokenRefresh({ it is SecurityException }) { login.await() }
            val outbox = app.outbox(phone.queue, Runnable::run) { permanentIf { it is SecurityException } }
            val save = app.mutation<String, String>({
                outbox(outbox, "save", PlainText).intercept(refresh.interceptor())
            }) { throw SecurityException("expired") }
            outbox.start().await()
            save.send("new")
            delay(10)
            app.coroutineContext.job.cancelAndJoin()
            phone.outbox(backgroundScope).also { phone.save(backgroundScope, it) }.start().await()
            delay(200)
            phone.server shouldBe "new"
        }

        timedBothWays("an interceptor that feels the app's end first does not discard the write") {
            val phone = Phone()
            val app = childScope()
            val token = app.async<String> { awaitCancellation() }
            val sign = app.interceptor<String, String> { proceed(token.await()).await() }
            val outbox = phone.outbox(app)
            val save = phone.save(app, outbox) { intercept(sign) }
            outbox.start().await()
            save.send("new")
            delay(10)
            app.coroutineContext.job.cancelAndJoin()
            phone.queue.entries.size shouldBe 1
        }

        timedBothWays("a producer that feels the app's end first does not fail its write for good") {
            val phone = Phone()
            val app = childScope()
            val token = app.source<String> { awaitCancellation() }
            val outbox = app.outbox(phone.queue, Runnable::run) { permanentIf { true } }
            val save = app.mutation<String, String>({ outbox(outbox, "save", PlainText) }) {
                loadChild(token, Unit).await()
            }
            outbox.start().await()
            save.send("new")
            delay(10)
            app.coroutineContext.job.cancelAndJoin()
            phone.outbox(backgroundScope).also { phone.save(backgroundScope, it) }.start().await()
            delay(200)
            phone.server shouldBe "new"
        }

        for (started in listOf(false, true)) {
            timedBothWays("no timer of a closed outbox holds its scope (started: $started)") {
                val queue = MapStorage()
                coroutineScope {
                    outbox(queue, Runnable::run).use { outbox ->
                        mutation<String, String>({ outbox(outbox, "save", PlainText) }) { throw IOException("down") }
                            .use { save ->
                                if (started) outbox.start().await()
                                save.send("new")
                                delay(10)
                            }
                    }
                }
                currentTime shouldBe 10
                queue.entries.size shouldBe 1
            }
        }

        timedBothWays("a data layer that is made in a cancelled scope refuses writes, and does not throw") {
            val phone = Phone()
            val app = childScope().apply { cancel() }
            val notes = phone.notes(app)
            val save = phone.save(app, phone.outbox(app)) { edits(notes) }
            save.send("new").awaitOutcome().isSuccess shouldBe false
        }

        for (endsAt in listOf(90L, 100L, 105L, 115L)) {
            timedBothWays("an outbox's write reaches a source of truth, though the app ends at $endsAt") {
                val phone = Phone()
                val row = MutableStateFlow<String?>("old")
                suspend fun open(app: CoroutineScope): Mutation<String, String> {
                    val notes = app.source<Int, String>({
                        cache { freshFor(1.hours) }
                        sourceOfTruth(app, read = { row }) { _, text -> row.value = after(10) { text } }
                    }) { awaitCancellation() }
                    notes.run(1).await()
                    val outbox = phone.outbox(app)
                    return phone.save(app, outbox) { edits(notes) }.also { outbox.start().await() }
                }
                val app = childScope()
                open(app).send("new")
                delay(endsAt)
                app.cancel()
                delay(100)
                open(backgroundScope)
                delay(200)
                row.value shouldBe "new"
                phone.queue.entries.size shouldBe 0
            }
        }

        timedBothWays("a collector whose handler ends its screen leaves the next outcome to the next screen") {
            val save = backgroundScope.mutation<String, String> { it }
            listOf("a", "b").forEach { save.send(it).await() }
            val handled = mutableListOf<String?>()
            val screen = childScope()
            screen.launch {
                save.outcomes("toast").collect {
                    handled += it.data
                    screen.cancel()
                }
            }
            delay(10)
            backgroundScope.launch { save.outcomes("toast").collect { handled += it.data } }
            delay(10)
            handled shouldBe listOf("a", "b")
        }

        timedBothWays("the scope's end cancels a further page, and the pager keeps its rows") {
            val app = childScope()
            var unwound = false
            val lists = app.pagedSource(0, { row: String -> row }) { name: String, cursor ->
                if (cursor == 0) Page(listOf(name), 1) else untilCancelled { unwound = true }
            }
            val pager = Pager.over(lists.of("a"))
            pager.loadNext().await()
            val next = pager.loadNext()
            delay(10)
            app.coroutineContext.job.cancelAndJoin()
            unwound shouldBe true
            next.outcome.abortReason shouldBe AbortReason.CLOSED
            pager.state.data?.items shouldBe listOf("a")
        }

        test("on real threads, each stored write is on the server or in the outbox after the scope's end") {
            repeat(300) { round ->
                val queue = MapStorage()
                val server = ConcurrentHashMap.newKeySet<String>()
                suspend fun open(app: CoroutineScope): Mutation<String, String> {
                    val sign = app.interceptor<String, String> { proceed().await() }
                    val outbox = app.outbox(queue)
                    return app.mutation<String, String>({ outbox(outbox, "save", PlainText).intercept(sign) }) {
                        yield()
                        it.also(server::add)
                    }.also { outbox.start().await() }
                }
                val edits = List(20) { "edit $it" }
                val first = Job()
                val save = open(CoroutineScope(first + Dispatchers.Default))
                val sends = edits.map(save::send)
                sends.last().whenStored().await()
                sends[round % edits.size].await()
                first.cancelAndJoin()
                val second = Job()
                open(CoroutineScope(second + Dispatchers.Default)).unconfirmed().asStateFlow().first { it.isEmpty() }
                second.cancelAndJoin()
                server shouldContainAll edits
            }
        }
    })
