package dev.asyncstate.checks.manual

import dev.asyncstate.coroutines.debounce
import dev.asyncstate.coroutines.fixedRetry
import dev.asyncstate.coroutines.runOn
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.timeout
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

class LifetimePageKotlinTest {
    private val queries = mutableListOf<String>()

    @Test
    fun `only text that is long enough and stays is searched for`() = runTest {
        val scope = backgroundScope
        val text = MutableStateFlow("")
        val search = scope.source<String, List<String>>({
            debounce(300.milliseconds)
            timeout(2.seconds)
            retry(fixedRetry(2, 1.seconds))
        }) { query -> find(query) }
        search.runOn(scope, text) { it.length >= 2 }

        for (typed in listOf("li", "lis", "l")) {
            text.value = typed
            delay(100.milliseconds)
        }
        delay(1.seconds)
        assertThat(queries).isEmpty()

        text.value = "lima"
        delay(1.seconds)
        assertThat(queries).containsExactly("lima")
        assertThat(search.state.data).containsExactly("LIMA")
    }

    private fun find(query: String): List<String> {
        queries += query
        return listOf(query.uppercase())
    }
}
