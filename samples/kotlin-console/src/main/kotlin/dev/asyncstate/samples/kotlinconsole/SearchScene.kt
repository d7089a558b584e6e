package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.coroutines.awaitOutcome
import dev.asyncstate.coroutines.source
import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.Zone
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.future.await

/** Each key supersedes the search before it, which cancels its coroutine and drops its connection. */
suspend fun Stage.searchScene(): Unit = coroutineScope {
    source<String, List<Zone>> { text -> api.search(text).await() }.use { search ->
        timeline.watch(search) { zones -> zones.joinToString { it.city } }

        // The typist is faster than the server.
        server.controls().holdReplies()
        val runs = listOf("l", "lis", "lisb").mapIndexed { earlier, text ->
            search.run(text).also { awaitRequests(Endpoint.SEARCH, earlier + 1) }
        }
        awaitDisconnects(Endpoint.SEARCH, runs.size - 1)
        timeline.note("the server lost ${server.traffic().disconnects(Endpoint.SEARCH)} superseded searches")

        server.controls().releaseReplies()
        runs.last().awaitOutcome()
    }
}
