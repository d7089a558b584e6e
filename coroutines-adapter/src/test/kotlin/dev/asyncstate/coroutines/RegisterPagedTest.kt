package dev.asyncstate.coroutines

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Pages
import dev.asyncstate.PagingPolicy
import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds

class RegisterPagedTest {
    private val key = SourceKey.of<String, Pages<String>>("lists")
    private val registry = Registry.builder().build()

    @Test
    fun `it takes the first cursor, the identity, the policy and the options`() = runTest {
        val lists = registry.registerPaged(
            key,
            backgroundScope,
            firstCursor = 5,
            identity = String::lowercase,
            policy = PagingPolicy.defaults().maxPages(2),
            options = { cache { freshFor(1.minutes) } },
        ) { filter, at -> Page(listOf("$filter$at", "${filter.uppercase()}$at"), at + 1) }
        val pager = Pager.over(lists.of("a"))

        assertThat(registry.get(key)).isSameAs(lists)
        assertThat(pager.loadNext().await().items).containsExactly("a5")
        pager.loadNext().await()
        pager.loadNext().await()
        assertThat(lists.cache().get("a")?.items).containsExactly("a6", "a7")
    }

    @Test
    fun `its pages load for the registry's user`() = runTest {
        val lists = registry.registerPaged(key, backgroundScope, 0, { it }) { _, at ->
            delay(1.seconds)
            Page(listOf("$runUser $at"), at + 1)
        }
        registry.switchUser("ann")
        val pager = Pager.over(lists.of("a"))
        pager.subscribe { }
        pager.asStateFlow().first { it.isSuccess }
        assertThat(pager.loadNext().await().items).containsExactly("ann 0", "ann 1")

        registry.switchUser("bob")
        assertThat(pager.asStateFlow().first { it.isSuccess }.data?.items).containsExactly("bob 0")
    }

    @Test
    fun `cancelling its scope aborts its page and frees its key`() = runTest {
        val scope = childScope()
        val lists = registry.registerPaged(key, scope, 0, { it }) { _, _ -> awaitCancellation() }
        val loading = Pager.over(lists.of("a")).loadNext()
        scope.cancel()

        assertThat(loading.awaitOutcome().isAborted).isTrue()
        assertThat(registry.find(key)).isNull()
    }
}
