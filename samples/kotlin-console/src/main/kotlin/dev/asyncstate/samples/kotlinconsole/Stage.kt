package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.WorldClockClient
import dev.asyncstate.samples.server.WorldClockServer
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withTimeout
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

private val patience = 30.seconds

/** What a scene plays with. A scene moves on when something has happened, never after a sleep. */
class Stage(val server: WorldClockServer, val timeline: Timeline) {
    val api = WorldClockClient(server.uri())

    /** Plays the scene on the calling thread, as a UI would on its main thread. */
    fun play(scene: suspend Stage.() -> Unit) = runBlocking { withTimeout(patience) { scene() } }

    suspend fun awaitRequests(endpoint: Endpoint, count: Int) = runInterruptible(Dispatchers.IO) {
        server.traffic().awaitRequests(endpoint, count, patience.toJavaDuration())
    }

    suspend fun awaitDisconnects(endpoint: Endpoint, count: Int) = runInterruptible(Dispatchers.IO) {
        server.traffic().awaitDisconnects(endpoint, count, patience.toJavaDuration())
    }
}
