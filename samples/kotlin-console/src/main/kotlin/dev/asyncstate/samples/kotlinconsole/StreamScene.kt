package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.coroutines.flowSource
import dev.asyncstate.samples.server.WorldClockClient
import dev.asyncstate.samples.server.ZoneTime
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.channels.awaitClose
import kotlinx.coroutines.channels.trySendBlocking
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.callbackFlow
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.toJavaDuration

/** Each server-sent event is a Success, until the server ends the stream. */
suspend fun Stage.streamScene(): Unit = coroutineScope {
    server.controls().setTick(100.milliseconds.toJavaDuration())
    server.controls().setStreamLength(3)
    val ended = CompletableDeferred<Unit>()
    flowSource<String, ZoneTime> { zone ->
        onFinish { ended.complete(Unit) }
        api.times(zone)
    }.use { clock ->
        timeline.watch(clock, ::clockFace)

        clock.run("Africa/Nairobi")
        ended.await()
        timeline.note("the server ended the stream")
    }
}

private fun WorldClockClient.times(zone: String): Flow<ZoneTime> = callbackFlow {
    val events = follow(zone, { trySendBlocking(it) }, { close() }, { close(it) })
    awaitClose(events::close)
}
