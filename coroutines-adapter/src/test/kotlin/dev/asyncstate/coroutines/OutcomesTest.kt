@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Source
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.IOException

class OutcomesTest {
    @Test
    fun `each outcome comes once and in order, also from before the first collector`() = runTest {
        val save = backgroundScope.mutation<String, String> { if (it == "bad") throw IOException("no") else it }
        listOf("a", "bad", "b").forEach { save.send(it).awaitOutcome() }
        val toasts = save.outcomes("toast").map { it.error?.message ?: it.data }

        assertThat(toasts.first()).isEqualTo("a")
        assertThat(toasts.take(2).toList()).containsExactly("no", "b")
        save.send("c")
        assertThat(toasts.first()).isEqualTo("c")
    }

    @Test
    fun `a collector that is cancelled while busy leaves the rest to the next`() = runTest {
        val save = backgroundScope.mutation<String, String> { it }
        val shown = mutableListOf<String?>()
        val screen = launch {
            save.outcomes("toast").collect {
                shown += it.data
                awaitCancellation()
            }
        }
        save.send("a")
        save.send("b")
        runCurrent()
        screen.cancel()

        assertThat(shown).containsExactly("a")
        assertThat(save.outcomes("toast").first().data).isEqualTo("b")
    }

    @Test
    fun `an outcome that was on its way to a cancelled collector is kept`() = runTest {
        val source = Source.builder<String, String>().sync { it.args }.build()
        val screen = launch { source.outcomes("toast").collect { error("It was cancelled") } }
        runCurrent()
        source.run("a")
        screen.cancel()
        runCurrent()

        assertThat(source.outcomes("toast").first().data).isEqualTo("a")
        assertThat(source.subscriberCount).isZero()
    }
}
