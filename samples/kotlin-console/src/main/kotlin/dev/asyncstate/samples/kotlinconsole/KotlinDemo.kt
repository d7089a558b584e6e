package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.samples.server.WorldClockServer
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.toJavaDuration

private val scenes: Map<String, suspend Stage.() -> Unit> = mapOf(
    "search while typing" to { searchScene() },
    "poll a clock" to Stage::pollScene,
    "follow a stream" to Stage::streamScene,
    "meet a failure" to Stage::failureScene,
    "cancel a scope" to Stage::cancelScene,
    "add favourites optimistically" to Stage::favouritesScene,
    "page through a list" to Stage::pagingScene,
    "restart, and answer from disk" to { restartScene() },
)

/** Plays each scene against a world-clock server of its own, and prints what happens. */
fun main() {
    for ((title, scene) in scenes) {
        println("\nKotlin: $title")
        WorldClockServer.start().use { server ->
            server.controls().setLatency(80.milliseconds.toJavaDuration())
            Stage(server, Timeline.onConsole()).play(scene)
        }
    }
}
