package dev.asyncstate.coroutines

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.async
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeoutOrNull
import java.util.concurrent.CompletableFuture

/** A cancelled `await` cancels the future that it waits for, which must cost nobody else anything. */
class LeavingWaiterTest :
    FunSpec({
        timed("giving up on a future of the storage, the outbox or the registry stops nothing") {
            val tasks = ArrayDeque<Runnable>()
            val queue = MapStorage()
            val disk = MapStorage()
            val registry = Registry.builder().build()
            val notes = registry.register(SourceKey.of<Int, String>("notes"), backgroundScope, {
                cache { storage(disk, PlainText, tasks::addLast) }
            }) { "note" }
            val outbox = backgroundScope.outbox(queue, tasks::addLast)
            val save = backgroundScope.mutation<String, String>({
                registry(registry, "save").outbox(outbox, "save", PlainText)
            }) { it }
            suspend fun survivesALeaver(ask: () -> CompletableFuture<*>) {
                val before = ask()
                withTimeoutOrNull(1) { ask().await() }
                val later = ask()
                repeat(5) {
                    while (tasks.isNotEmpty()) tasks.removeFirst().run()
                    delay(1)
                }
                listOf(before, later).map { it.isDone && !it.isCompletedExceptionally } shouldBe listOf(true, true)
            }
            survivesALeaver { registry.switchUser("ann") }
            val sent = save.send("a")
            survivesALeaver { sent.whenStored() }
            sent.await() shouldBe "a"
            notes.cache().put(1, "put")
            survivesALeaver { notes.cache().flush() }
            disk.entries.size shouldBe 1
            survivesALeaver { outbox.clear() }
            notes.cache().put(2, "put")
            survivesALeaver { notes.closeAsync() }
            survivesALeaver { outbox.closeAsync() }
            disk.entries.size shouldBe 2
        }

        timed("giving up on the restore does not end it for others") {
            val tasks = ArrayDeque<Runnable>()
            val notes = backgroundScope.source<Int, String>({
                cache { storage(MapStorage(), PlainText, tasks::addLast) }
            }) { "note" }
            withTimeoutOrNull(1) { notes.cache().restored().await() }
            while (tasks.isNotEmpty()) tasks.removeFirst().run()
            notes.cache().restored().await()
            notes.load(1).await() shouldBe "note"
        }

        for (cached in listOf(false, true)) {
            timedBothWays(
                "a load of the parent that is given up leaves a key's collector its value (cached: $cached)",
            ) {
                val notes = Notes(this, cached).source
                notes.of("a").asStateFlow().launchIn(backgroundScope)
                delay(10)
                withTimeoutOrNull(10) { notes.load("a").await() }
                delay(500)
                notes.of("a").state.data shouldBe "a:v1"
            }

            timedBothWays("a load of the key that is given up leaves its collector the value (cached: $cached)") {
                val notes = Notes(this, cached).source
                notes.of("a").asStateFlow().launchIn(backgroundScope)
                delay(10)
                withTimeoutOrNull(10) { notes.of("a").load("a").await() }
                delay(500)
                notes.of("a").state.data shouldBe "a:v1"
            }

            timedBothWays("a collector who joins a load that is then given up gets the value (cached: $cached)") {
                val notes = Notes(this, cached).source
                val first = launch { notes.of("a").load("a").await() }
                delay(10)
                notes.of("a").asStateFlow().launchIn(backgroundScope)
                delay(10)
                first.cancel()
                delay(500)
                notes.of("a").state.data shouldBe "a:v1"
            }
        }

        timedBothWays("a prefetch that is given up leaves a load its value") {
            val notes = Notes(this).source
            val first = launch { notes.cache().prefetch("a").await() }
            delay(10)
            val second = async { notes.load("a").await() }
            delay(10)
            first.cancel()
            second.await() shouldBe "a:v1"
        }

        timedBothWays("a page whose waiter left is cancelled, and is loaded by the next call") {
            val lists = backgroundScope.pagedSource(0, { row: Int -> row }) { _: String, cursor ->
                after(100) { Page(listOf(cursor), cursor + 1) }
            }
            val pager = Pager.over(lists.of("a"))
            pager.loadNext().await()
            withTimeoutOrNull(10) { pager.loadNext().await() }
            pager.loadNext().await().items shouldBe listOf(0, 1)
        }
    })
