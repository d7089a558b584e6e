package dev.asyncstate.checks.manual

import dev.asyncstate.AsyncState
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.source
import dev.asyncstate.samples.server.WorldClockClient
import dev.asyncstate.samples.server.WorldClockServer
import dev.asyncstate.samples.server.Zone
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.future.await
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test

class ReadmeKotlinTest {
    private val server = WorldClockServer.start()
    private val api = WorldClockClient(server.uri())

    @AfterEach
    fun stopServer() = server.close()

    @Test
    fun `a search reaches the state flow`() = runTest {
        val scope = backgroundScope

        val search = scope.source<String, List<Zone>> { text -> api.search(text).await() }
        val state: StateFlow<AsyncState<String, List<Zone>>> = search.asStateFlow()

        search.run("lisbon") // cancelling the scope aborts it

        assertThat(state.first { it.isSettled }.getOrThrow().map { it.city }).containsExactly("Lisbon")
    }
}
