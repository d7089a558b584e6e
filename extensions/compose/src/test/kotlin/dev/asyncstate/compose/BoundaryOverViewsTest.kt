package dev.asyncstate.compose

import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Source
import dev.asyncstate.coroutines.debounce
import dev.asyncstate.coroutines.pagedSource
import dev.asyncstate.coroutines.source
import kotlinx.coroutines.delay
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.time.Duration.Companion.milliseconds

class BoundaryOverViewsTest {
    private val rows = Source.builder<Unit, String>().build().apply { set("row") }
    private var online = true
    private var retry = {}

    private suspend fun detail(id: Int): String {
        delay(100)
        check(online) { "offline" }
        return "detail $id"
    }

    @Test
    fun `retry repeats the page that failed`() = onScreen {
        val asked = mutableListOf<Int>()
        val lists = scope.pagedSource(0, { row: String -> row }) { _: String, cursor ->
            asked += cursor
            Page(listOf(detail(cursor)), cursor + 1)
        }
        val pager = Pager.over(lists.of("open"))
        show { StateBoundary(pager, failure = { _, again -> retry = again }) { Label("${it.items}") } }
        play()
        online = false
        after { pager.loadNext() }
        online = true
        assertThat(after { retry() }).containsExactly("[detail 0]", "[detail 0, detail 1]")
        assertThat(asked).containsExactly(0, 1, 1)
    }

    @Test
    fun `a placeholder is content from the first frame, and retry refreshes its source`() = onScreen {
        online = false
        val shown = scope.source<Int, String> { detail(it) }.of(7).withPlaceholder(rows) { id, row -> "$row $id" }
        show {
            StateBoundary(
                shown,
                failure = { error, again -> Label("${error.message}").also { retry = again } },
                fallback = { Label("loading") },
            ) { Label(it) }
        }
        play()
        assertThat(frames).containsExactly("row 7", "offline")
        online = true
        assertThat(after { retry() }).containsExactly("row 7", "detail 7")
    }

    @Test
    fun `a view with placeholders hides the last key's data while the next is debounced`() = onScreen {
        val details = scope.source<Int, String>({ debounce(50.milliseconds) }) { detail(it) }
        val shown = details.withPlaceholder(rows) { id, row -> "$row $id" }
        var id by mutableStateOf(1)
        show {
            RunEffect(details, id)
            val title = "$id:"
            StateBoundary(shown, fallback = { Label("$title loading") }) { Label("$title $it") }
        }
        play()
        assertThat(after { id = 2 }).containsExactly("2: loading", "2: row 2", "2: detail 2")
    }
}
