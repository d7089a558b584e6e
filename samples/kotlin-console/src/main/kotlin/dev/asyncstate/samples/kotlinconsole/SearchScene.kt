package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.Scheduler
import dev.asyncstate.Source
import dev.asyncstate.Status
import dev.asyncstate.coroutines.debounce
import dev.asyncstate.coroutines.exponentialRetry
import dev.asyncstate.coroutines.skipPendingFor
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.transitions
import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.ServiceException
import dev.asyncstate.samples.server.Zone
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.future.await
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

private val whenBusy = exponentialRetry(3, firstDelay = 50.milliseconds, cap = 500.milliseconds)
    .retryIf { error, _ -> error is ServiceException && error.status >= 500 }
    .delayFrom { error -> (error as? ServiceException)?.retryAfter }

/**
 * A search box: one request for a burst of keys, no flicker, and patience with a busy server. Its timers use the
 * scope's dispatcher, unless [time] is given.
 */
suspend fun Stage.searchScene(time: Scheduler? = null): Unit = coroutineScope {
    source<String, List<Zone>>({
        debounce(150.milliseconds)
        skipPendingFor(250.milliseconds)
        retry(whenBusy)
        if (time != null) scheduler(time)
    }) { text -> api.search(text).await() }.use { search ->
        timeline.watch(search, ::cities)

        timeline.note("three quick keys, and a slow server")
        server.controls().holdReplies()
        listOf("l", "li", "lis").forEach { search.run(it) }
        search.awaitShown(Status.PENDING, "lis")
        awaitRequests(Endpoint.SEARCH, 1)

        search.run("lisb")
        search.awaitShown(Status.PENDING, "lisb")
        awaitDisconnects(Endpoint.SEARCH, 1)
        timeline.note("the server lost the superseded search")
        server.controls().releaseReplies()
        search.awaitShown(Status.SUCCESS, "lisb")

        timeline.note("the server answers 503 once, with Retry-After: 1")
        server.controls().failNext(1, 503, 1.seconds.toJavaDuration())
        search.run("oslo")
        search.awaitShown(Status.SUCCESS, "oslo")

        timeline.note("a quick answer needs no spinner")
        search.run("tokyo")
        search.awaitShown(Status.SUCCESS, "tokyo")
    }
}

private suspend fun <T> Source<String, T>.awaitShown(status: Status, text: String) {
    transitions().first { it.status == status && it.args == text }
}
