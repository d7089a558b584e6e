package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.coroutines.source
import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.ZoneTime
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch

/** Cancelling a scope closes its sources, which aborts their runs and drops their connections. */
suspend fun Stage.cancelScene(): Unit = coroutineScope {
    server.controls().holdReplies()
    val screen = launch {
        val clock = source<String, ZoneTime> { zone -> api.time(zone).await() }
        timeline.watch(clock, ::clockFace)
        clock.run("Europe/Oslo")
    }
    awaitRequests(Endpoint.TIME, 1)

    timeline.note("cancelling the scope")
    screen.cancelAndJoin()
    awaitDisconnects(Endpoint.TIME, 1)
    timeline.note("the server lost the connection")
}
