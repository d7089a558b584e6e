package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.coroutines.pollIn
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.ticker
import dev.asyncstate.samples.server.ZoneTime
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.future.await
import kotlin.time.Duration.Companion.milliseconds

/** Polls at once, and then for each tick of a flow. Polling stops when the flow ends. */
suspend fun Stage.pollScene(): Unit = coroutineScope {
    source<String, ZoneTime> { zone -> api.time(zone).await() }.use { clock ->
        timeline.watch(clock, ::clockFace)

        // The poller is a child of the inner scope, which therefore waits for it.
        val poller = coroutineScope { clock.pollIn(this, "Asia/Tokyo", ticker(100.milliseconds).take(2)) }
        timeline.note("stopped after ${poller.runCount} polls")
    }
}
