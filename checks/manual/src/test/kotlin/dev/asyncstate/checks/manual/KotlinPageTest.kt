package dev.asyncstate.checks.manual

import dev.asyncstate.AsyncState
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.flowSource
import dev.asyncstate.coroutines.pollIn
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.ticker
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.time.Duration.Companion.seconds

class KotlinPageTest {
    class Api {
        val logged = mutableListOf<String>()

        fun log(line: String) {
            logged += line
        }

        suspend fun search(query: String): List<String> {
            delay(100)
            return listOf("ada", "bob").filter { it.startsWith(query) }
        }

        fun quotes(symbol: String): Flow<Int> = flowOf(symbol.length, 5).onEach { delay(100) }
    }

    class SearchModel(scope: CoroutineScope, api: Api) {
        private val search = scope.source<String, List<String>>({ initialValue(emptyList()) }) { query ->
            onAbort { api.log("dropped $query") }
            api.search(query)
        }
        val state: StateFlow<AsyncState<String, List<String>>> = search.asStateFlow()

        fun onType(text: String) {
            search.run(text)
        }
    }

    private val api = Api()

    @Test
    fun typingSupersedesTheEarlierSearch() = runTest {
        val model = SearchModel(backgroundScope, api)
        model.onType("b")
        delay(50)
        model.onType("a")
        assertThat(model.state.first { it.isSuccess }.data).containsExactly("ada")
        assertThat(api.logged).containsExactly("dropped b")
    }

    @Test
    fun awaitGivesTheValue() = runTest {
        val scope = backgroundScope
        val everyone = scope.source<List<String>> { api.search("") }
        val names: List<String> = everyone.run().await()
        assertThat(names).containsExactly("ada", "bob")
    }

    @Test
    fun aFlowGoesOnAfterItsFirstValue() = runTest {
        val scope = backgroundScope
        val quotes = scope.flowSource<String, Int> { symbol -> api.quotes(symbol) }
        val opening: Int = quotes.run("ACME").await()
        assertThat(opening).isEqualTo(4)
        delay(150)
        assertThat(quotes.state.data).isEqualTo(5)
    }

    @Test
    fun aTickerPacesPolling() = runTest {
        val scope = backgroundScope
        val search = scope.source<String, List<String>> { api.search(it) }
        val poller = search.pollIn(scope, "a", ticker(5.seconds)) {
            until { it.isFailure }
        }
        delay(11.seconds)
        assertThat(poller.runCount).isEqualTo(3)
    }
}
