package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.coroutines.awaitOutcome
import dev.asyncstate.coroutines.source
import dev.asyncstate.samples.server.ZoneTime
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.future.await

/** A failed refresh keeps the last good value and leaves the scope alive. The next one recovers. */
suspend fun Stage.failureScene(): Unit = coroutineScope {
    source<String, ZoneTime> { zone -> api.time(zone).await() }.use { clock ->
        timeline.watch(clock, ::clockFace)

        clock.run("America/Lima").awaitOutcome()

        timeline.note("the server fails once")
        server.controls().failNext(1, 503)
        clock.refresh().awaitOutcome()

        clock.refresh().awaitOutcome()
    }
}
