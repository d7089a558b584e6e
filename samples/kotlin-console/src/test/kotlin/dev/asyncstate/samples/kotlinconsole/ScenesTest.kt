package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.WorldClockServer
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import java.time.Clock
import java.time.Instant
import java.time.ZoneOffset

class ScenesTest {
    private val server = WorldClockServer.start(Clock.fixed(Instant.parse("2024-01-15T12:00:00Z"), ZoneOffset.UTC))

    @AfterEach
    fun stopServer() = server.close()

    @Test
    fun `typing drops the connections of superseded searches`() {
        assertThat(play(Stage::searchScene)).containsExactly(
            "initial",
            "pending 'l'",
            "pending 'lis'",
            "pending 'lisb'",
            "- the server lost 2 superseded searches",
            "success 'lisb' Lisbon",
        )
        assertThat(server.traffic().requests(Endpoint.SEARCH)).isEqualTo(3)
        assertThat(server.traffic().disconnects(Endpoint.SEARCH)).isEqualTo(2)
    }

    @Test
    fun `polling stops with its ticks`() {
        val again = "pending 'Asia/Tokyo' (keeps 21:00:00.0)"
        val answer = "success 'Asia/Tokyo' 21:00:00.0"
        assertThat(play(Stage::pollScene)).containsExactly(
            "initial",
            "pending 'Asia/Tokyo'",
            answer,
            again,
            answer,
            again,
            answer,
            "- stopped after 3 polls",
        )
        assertThat(server.traffic().requests(Endpoint.TIME)).isEqualTo(3)
    }

    @Test
    fun `one request streams three values`() {
        val event = "success 'Africa/Nairobi' 15:00:00.0"
        assertThat(play(Stage::streamScene))
            .containsExactly(
                "initial",
                "pending 'Africa/Nairobi'",
                event,
                event,
                event,
                "- the server ended the stream",
            )
        assertThat(server.traffic().requests(Endpoint.STREAM)).isOne()
    }

    @Test
    fun `a failure keeps the last value`() {
        assertThat(play(Stage::failureScene)).containsExactly(
            "initial",
            "pending 'America/Lima'",
            "success 'America/Lima' 07:00:00.0",
            "- the server fails once",
            "pending 'America/Lima' (keeps 07:00:00.0)",
            "failure 'America/Lima' Simulated failure 503 (keeps 07:00:00.0)",
            "pending 'America/Lima' (keeps 07:00:00.0)",
            "success 'America/Lima' 07:00:00.0",
        )
    }

    @Test
    fun `cancelling the scope aborts the request`() {
        assertThat(play(Stage::cancelScene)).containsExactly(
            "initial",
            "pending 'Europe/Oslo'",
            "- cancelling the scope",
            "aborted 'Europe/Oslo' closed",
            "- the server lost the connection",
        )
        assertThat(server.traffic().disconnects(Endpoint.TIME)).isOne()
    }

    private fun play(scene: suspend Stage.() -> Unit): List<String> = buildList {
        Stage(server, Timeline { add(it.replace(Regex(" +"), " ").replace('"', '\'')) }).play(scene)
    }
}
