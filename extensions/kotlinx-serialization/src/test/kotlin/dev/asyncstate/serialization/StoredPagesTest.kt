package dev.asyncstate.serialization

import dev.asyncstate.CachePolicy
import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Pages
import dev.asyncstate.storage.FileStorage
import kotlinx.serialization.Serializable
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import java.util.concurrent.CompletableFuture.completedFuture

class StoredPagesTest {
    @Serializable data class Issue(val id: Long)

    private fun openAndLoadOneMore(folder: Path): List<Issue>? {
        val policy = CachePolicy.builder<String, Pages<Issue>>().storage(FileStorage(folder), executor = { it.run() })
        val builder = Pager.source<String, Long, Issue>(
            0L,
            { _, cursor -> completedFuture(Page(listOf(Issue(cursor)), cursor + 1)) },
            Issue::id,
        )
        return builder.cache(policy.build()).build().use { lists ->
            val pager = Pager.over(lists.of("open"))
            pager.subscribe {}
            pager.loadNext()
            pager.state.data?.items
        }
    }

    @Test
    fun `a stored list goes on from its cursor`(@TempDir folder: Path) {
        openAndLoadOneMore(folder)
        assertThat(openAndLoadOneMore(folder)).containsExactly(Issue(0), Issue(1), Issue(2))
    }
}
