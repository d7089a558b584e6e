package dev.asyncstate.checks.manual

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.awaitOutcome
import dev.asyncstate.coroutines.pagedSource
import kotlinx.coroutines.delay
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class PagedSourceKotlinTest {
    data class Issue(val id: Int)

    class Api {
        suspend fun page(filter: String, cursor: Int): Page<Int, Issue> {
            delay(100)
            check(cursor < 2) { "$filter is down" }
            return Page(listOf(Issue(cursor), Issue(cursor + 1)), cursor + 1)
        }
    }

    @Test
    fun `pages add up, and one that fails keeps them`() = runTest {
        val scope = backgroundScope
        val api = Api()
        val lists = scope.pagedSource(0, Issue::id) { filter: String, cursor -> api.page(filter, cursor) }
        val open = Pager.over(lists.of("open"))

        open.loadNext().await()
        open.loadNext().await()
        assertThat(open.loadNext().awaitOutcome().error).hasMessage("open is down")
        assertThat(open.state.data?.items).containsExactly(Issue(0), Issue(1), Issue(2))
    }
}
