package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.WorldClockClient
import dev.asyncstate.samples.server.WorldClockServer
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import java.time.Clock
import java.time.Duration
import java.time.Instant
import java.time.ZoneOffset
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.FutureTask

class ScenesTest {
    private val server = WorldClockServer.start(Clock.fixed(Instant.parse("2024-01-15T12:00:00Z"), ZoneOffset.UTC))

    @AfterEach
    fun stopServer() = server.close()

    @Test
    fun `search debounces, drops the superseded connection and honours Retry-After`() {
        val debounce = Duration.ofMillis(150)
        val skipPending = Duration.ofMillis(250)
        val retryAfter = Duration.ofSeconds(1)
        val time = SteppedTime()
        val lines = FutureTask { play { searchScene(time) } }
        Thread(lines).start()

        time.elapse(3, debounce) // l, li, lis
        time.elapse(1, skipPending)
        time.elapse(1, debounce) // lisb
        time.elapse(1, debounce) // oslo
        time.awaitTimers(1, skipPending)
        time.elapse(1, retryAfter)
        time.elapse(1, debounce) // tokyo

        assertThat(lines.get()).containsExactly(
            "initial",
            "- three quick keys, and a slow server",
            "pending 'lis'",
            "pending 'lisb'",
            "- the server lost the superseded search",
            "success 'lisb' Lisbon",
            "- the server answers 503 once, with Retry-After: 1",
            "pending 'oslo' (keeps Lisbon)",
            "pending 'oslo' attempt 2 (keeps Lisbon)",
            "success 'oslo' Oslo",
            "- a quick answer needs no spinner",
            "success 'tokyo' Tokyo",
        )
        // lis, lisb, oslo twice and tokyo; l and li were never sent.
        assertThat(server.traffic().requests(Endpoint.SEARCH)).isEqualTo(5)
        assertThat(server.traffic().disconnects(Endpoint.SEARCH)).isOne()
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

    @Test
    fun `a favourite shows at once, and a refused one is rolled back`() {
        assertThat(play(Stage::favouritesScene)).containsExactly(
            "initial",
            "pending",
            "success none",
            "- adding Oslo, which shows at once",
            "success Oslo",
            "- saved",
            "- adding Lima, which shows at once",
            "success Oslo, Lima",
            "success Oslo",
            "- rolled back. Too many favourites: the limit is 1",
        )
        assertThat(WorldClockClient(server.uri()).favourites().get().map { it.city }).containsExactly("Oslo")
    }

    @Test
    fun `each page joins the ones before`() {
        assertThat(play(Stage::pagingScene)).containsExactly(
            "initial",
            "pending",
            "success Abidjan, Accra",
            "- scrolling to the end of the first page",
            "pending (keeps Abidjan, Accra)",
            "success Abidjan, Accra, ACT, Adak",
        )
        assertThat(server.traffic().requests(Endpoint.PAGE)).isEqualTo(2)
    }

    @Test
    fun `a restart answers from disk and leaves no files`(@TempDir temporaryFiles: Path) {
        assertThat(play { restartScene(temporaryFiles) }).containsExactly(
            "initial",
            "pending 'lisb'",
            "success 'lisb' Lisbon",
            "- restarting: a new source over the same directory",
            "initial",
            "success 'lisb' Lisbon",
            "- requests for both searches: 1",
        )
        assertThat(server.traffic().requests(Endpoint.SEARCH)).isOne()
        assertThat(temporaryFiles).isEmptyDirectory()
    }

    private fun play(scene: suspend Stage.() -> Unit): List<String> = CopyOnWriteArrayList<String>().apply {
        Stage(server, Timeline { add(it.replace(Regex(" +"), " ").replace('"', '\'')) }).play(scene)
    }
}
