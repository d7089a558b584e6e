package dev.asyncstate.coroutines

import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.plus
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.IOException

class TruthTest {
    private val row = MutableStateFlow<String?>(null)

    private fun CoroutineScope.notes(fetch: () -> String) = Source.builder<Int, String>()
        .suspending(this) { fetch() }
        .cache()
        .sourceOfTruth(this, read = { row }) { _, value ->
            delay(10)
            row.value = value
        }
        .build()

    @Test
    fun `a reply shows once it is in the table`() = runTest {
        assertThat(backgroundScope.notes { "fetched" }.run(1).await()).isEqualTo("fetched")
        assertThat(row.value).isEqualTo("fetched")
    }

    @Test
    fun `changes still show after a failed fetch`() = runTest {
        val notes = backgroundScope.notes { throw IOException("offline") }
        assertThat(notes.run(1).awaitOutcome().isFailure).isTrue()

        row.value = "edited"
        delay(1)

        assertThat(notes.state.isSuccess).isTrue()
        assertThat(notes.state.data).isEqualTo("edited")
    }

    @Test
    fun `cancelling the scope ends the query and lets writes finish`() = runTest {
        val screen = backgroundScope + Job()
        val notes = screen.notes { "fetched" }
        notes.run(1).await()
        notes.updateOptimistically({ "$it!" }) { }

        screen.cancel()
        delay(100)

        assertThat(row.value).isEqualTo("fetched!")
        assertThat(row.subscriptionCount.value).isZero()
    }

    @Test
    fun `a query that throws fails the run and not the scope`() = runTest {
        val notes = Source.builder<Int, String>()
            .suspending(backgroundScope) { "fetched" }
            .sourceOfTruth(backgroundScope, read = { flow { throw IOException("corrupt") } }) { _, _ -> }
            .build()

        assertThat(notes.run(1).awaitOutcome().toString()).contains("corrupt")
    }
}
