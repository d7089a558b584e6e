package dev.asyncstate.samples.desktop

import androidx.lifecycle.ViewModelStore
import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.WorldClockClient
import dev.asyncstate.samples.server.WorldClockServer
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.runBlocking
import java.time.Clock
import java.time.Instant
import java.time.ZoneId
import java.time.ZoneOffset

const val PATIENCE_MILLIS = 60_000L

/** The real server and view model. The test sets the server's time, and gives the clock its ticks. */
class RunningApp : AutoCloseable {
    @Volatile
    var now: Instant = Instant.parse("2026-01-15T10:09:36Z")

    val server: WorldClockServer = WorldClockServer.start(
        object : Clock() {
            override fun instant() = now

            override fun getZone() = ZoneOffset.UTC

            override fun withZone(zone: ZoneId) = fixed(now, zone)
        },
    )
    val api = WorldClockClient(server.uri()).also { addFirstFavourites(server.controls(), it) }
    val ticks = MutableSharedFlow<Unit>(extraBufferCapacity = 1)
    private val store = ViewModelStore()
    val model = runBlocking(Dispatchers.Main) { store.worldClock(api, ticks) }

    fun requests(endpoint: Endpoint) = server.traffic().requests(endpoint)

    override fun close() {
        runBlocking(Dispatchers.Main) { store.clear() }
        server.close()
    }
}
