package dev.asyncstate.coroutines

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Pages
import dev.asyncstate.Registry
import dev.asyncstate.SourceBuilder
import dev.asyncstate.SourceKey
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.update
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds

private fun annsRegistry() = Registry.builder().build().apply { switchUser("ann") }

/** Its calls go on through a cancellation, as a blocking client's do. */
private fun Registry.inbox(scope: CoroutineScope, options: SourceBuilder<String, String>.() -> Unit = {}) =
    register(SourceKey.of("inbox"), scope, options) { folder ->
        withContext(NonCancellable) { after(100) { "$runUser $folder" } }
    }

class UserSwitchTest :
    FunSpec({
        timedBothWays("a collector never gets the reply that was under way for the last user") {
            val registry = annsRegistry()
            val seen = mutableSetOf<String?>()
            registry.inbox(backgroundScope) { cache() }.of("a").asStateFlow().onEach { seen += it.data }
                .launchIn(backgroundScope)
            delay(50)
            registry.switchUser("bob").await()
            delay(500)
            seen shouldBe setOf(null, "bob a")
        }

        timedBothWays("a busy collector of a selector skips what the last user had yet to see") {
            val registry = annsRegistry()
            val inbox = registry.inbox(backgroundScope)
            val seen = mutableListOf<String?>()
            inbox.select { it.data }.asStateFlow().onEach {
                seen += it
                delay(200)
            }.launchIn(backgroundScope)
            inbox.run("a").await()
            delay(10)
            registry.clear()
            delay(500)
            seen shouldBe listOf(null)
        }

        timedBothWays("a switch collects a flow anew, and a log-out ends it") {
            val registry = annsRegistry()
            val open = mutableListOf<String>()
            val chat = registry.registerFlow(SourceKey.of<String, String>("chat"), backgroundScope) {
                flow {
                    open += runUser
                    emit(runUser)
                    untilCancelled { open -= runUser }
                }
            }.of("room")
            chat.asStateFlow().launchIn(backgroundScope)
            delay(10)
            registry.switchUser("bob").await()
            delay(10)
            (open to chat.state.data) shouldBe (listOf("bob") to "bob")
            registry.clear()
            delay(10)
            (open to chat.state.data) shouldBe (emptyList<String>() to null)
        }

        for (logsOut in listOf(false, true)) {
            timedBothWays("runOn's key loads for the next user, though it was still debounced (log-out: $logsOut)") {
                val registry = annsRegistry()
                val inbox = registry.inbox(backgroundScope) { debounce(50.milliseconds) }
                val folder = MutableStateFlow("a")
                inbox.asStateFlow().launchIn(backgroundScope)
                inbox.runOn(backgroundScope, folder)
                delay(500)
                folder.value = "b"
                delay(10)
                if (logsOut) registry.clear()
                registry.switchUser("bob").await()
                delay(500)
                inbox.state.data shouldBe "bob b"
            }
        }

        timedBothWays("pollIn goes on for the next user, and leaves its scope at a log-out") {
            val registry = annsRegistry()
            val inbox = registry.inbox(backgroundScope)
            val screen = childScope()
            val poller = inbox.pollIn(screen, "a", ticker(100.milliseconds))
            delay(50)
            registry.switchUser("bob").await()
            delay(500)
            inbox.state.data shouldBe "bob a"
            registry.clear()
            delay(500)
            poller.isClosed shouldBe true
            screen.childCount shouldBe 0
        }

        timedBothWays("a page that was under way does not join the next user's list") {
            val registry = annsRegistry()
            val lists = registry.register(SourceKey.of<String, Pages<String>>("lists")) { builder ->
                builder.paged(backgroundScope, 0, { it }) { _, cursor ->
                    withContext(NonCancellable) { after(100) { Page(listOf("$runUser $cursor"), cursor + 1) } }
                }
            }
            val pager = Pager.over(lists.of("a"))
            pager.asStateFlow().launchIn(backgroundScope)
            delay(150)
            pager.loadNext()
            delay(50)
            registry.switchUser("bob").await()
            delay(500)
            pager.state.data?.items shouldBe listOf("bob 0")
        }

        timedBothWays("a send is its maker's in a child coroutine too, and is not retried for the next user") {
            val registry = annsRegistry()
            val users = mutableListOf<String>()
            val save = backgroundScope.mutation<String, Unit>({
                registry(registry, "save").retry(fixedRetry(2, 10.milliseconds))
            }) {
                launch { after(10) { users += runUser } }.join()
                throw IOException("down")
            }
            val sent = save.send("a")
            registry.switchUser("bob").await()
            sent.awaitOutcome().isFailure shouldBe true
            users shouldBe listOf("ann")
        }

        timedBothWays("a commit that ends after a switch reaches its own user's row, and not the next one's") {
            val registry = annsRegistry()
            val rows = MutableStateFlow(emptyMap<String, String>())
            val inbox = registry.inbox(backgroundScope) {
                cache()
                sourceOfTruth(backgroundScope, read = { rows.map { it[runUser] } }) { _, text ->
                    after(10) { rows.update { it + (runUser to text) } }
                }
            }.of("a")
            inbox.asStateFlow().launchIn(backgroundScope)
            delay(200)
            launch { inbox.updateOptimistically(::mine) { delay(200) } }
            delay(10)
            registry.switchUser("bob").await()
            delay(500)
            rows.value shouldBe mapOf("ann" to "ann a+mine", "bob" to "bob a")
            inbox.state.data shouldBe "bob a"
        }

        test("on real threads, a state that is read after a switch is never the last user's") {
            val job = Job()
            val app = CoroutineScope(job + Dispatchers.Default)
            val registry = annsRegistry()
            val chat = registry.registerFlow(SourceKey.of<Int, String>("chat"), app, { cache() }) {
                flow {
                    while (true) {
                        emit(runUser)
                        yield()
                    }
                }
            }.of(1).asStateFlow()
            chat.launchIn(app)
            try {
                repeat(1_000) { number ->
                    registry.switchUser("user $number").await()
                    withTimeout(30_000) { chat.first { it.data != null }.data } shouldBe "user $number"
                }
            } finally {
                job.cancelAndJoin()
            }
        }
    })
