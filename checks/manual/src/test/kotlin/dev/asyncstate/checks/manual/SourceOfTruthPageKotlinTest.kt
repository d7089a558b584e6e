package dev.asyncstate.checks.manual

import dev.asyncstate.Source
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.sourceOfTruth
import dev.asyncstate.coroutines.suspending
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class SourceOfTruthPageKotlinTest {
    private class Dao {
        val rows = MutableStateFlow(emptyMap<Int, String>())

        fun watch(id: Int) = rows.map { it[id] }

        fun save(id: Int, title: String) {
            rows.value += id to title
        }
    }

    private fun fetchTitle(id: Int) = "Note $id"

    @Test
    fun `a reply goes through the dao`() = runTest {
        val scope = backgroundScope
        val dao = Dao()
        val note = Source.builder<Int, String>()
            .suspending(scope) { id -> fetchTitle(id) }
            .sourceOfTruth(scope, read = { id -> dao.watch(id) }) { id, title -> dao.save(id, title) }
            .build()

        assertThat(note.run(1).await()).isEqualTo("Note 1")
        assertThat(dao.rows.value).containsEntry(1, "Note 1")
    }
}
