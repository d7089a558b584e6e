@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.State
import androidx.compose.runtime.collectAsState
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableIntStateOf
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.setValue
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.runComposeUiTest
import dev.asyncstate.AsyncState
import dev.asyncstate.Source
import dev.asyncstate.coroutines.asStateFlow
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.concurrent.thread

class CollectAsStateTest {
    private val frames = Frames()
    private var whole = 0
    private var selected = 0

    // Not local functions, which have no scope of their own to recompose.
    @Composable
    private fun Whole(source: Source<Unit, String>) {
        BasicText(source.collectAsState().value.text)
        SideEffect { whole++ }
    }

    @Composable
    private fun Length(source: Source<Unit, String>) {
        BasicText(source.collectAsState { listOf(it.data?.length) }.value.toString())
        SideEffect { selected++ }
    }

    private fun countingRuns(): Source<Unit, Int> {
        var runs = 0
        return Source.builder<Unit, Int>().sync { minOf(++runs, 20) }.runOnSubscribe().build()
    }

    @Test
    fun `a selector made in each composition does not run its source again`() = runComposeUiTest {
        val source = countingRuns()
        setContent { BasicText(source.select { it.data }.collectAsState().value.toString()) }
        assertTexts("1")
        assertThat(source.subscriberCount).isOne()
    }

    @Test
    fun `a StateFlow asked for in each composition does not run its source again`() = runComposeUiTest {
        val source = countingRuns()
        setContent { BasicText(source.asStateFlow().collectAsState().value.data.toString()) }
        assertTexts("1")
    }

    private fun holding(value: String) = Source.builder<Unit, String>().build().apply { set(value) }

    @Test
    fun `the first frame with each source has its current state, and only that source is subscribed`() =
        runComposeUiTest {
            val (one, two) = listOf(holding("one"), holding("two"))
            var shown by mutableStateOf<Source<Unit, String>?>(one)
            setContent { shown?.let { frames.Show(it.collectAsState().value.text) } }
            act { shown = two }
            assertThat(frames.shown).containsExactly("success one", "success two")
            assertThat(listOf(one.subscriberCount, two.subscriberCount)).containsExactly(0, 1)
            act { shown = null }
            assertThat(two.subscriberCount).isZero()
        }

    @Test
    fun `a selector recomposes only when its result changes`() = runComposeUiTest {
        val source = holding("a")
        setContent {
            Whole(source)
            Length(source)
        }
        listOf("b", "c", "c").forEach { act { source.set(it) } }
        assertThat(listOf(whole, selected)).containsExactly(4, 1)
        act { source.set("dd") }
        assertThat(listOf(whole, selected)).containsExactly(5, 2)
        assertTexts("success dd", "[2]")
    }

    @Test
    fun `a selector sees the values that it captures`() = runComposeUiTest {
        val source = holding("abc")
        var count by mutableIntStateOf(1)
        setContent {
            val captured = count
            frames.Show(source.collectAsState { it.data.orEmpty().take(captured) }.value)
        }
        act { count = 2 }
        assertThat(frames.shown).containsExactly("a", "ab")
    }

    @Test
    fun `a write can be read back at once, and may come from any thread`() = runComposeUiTest {
        val source = holding("")
        lateinit var state: State<AsyncState<Unit, String>>
        setContent { BasicText(source.collectAsState().also { state = it }.value.text) }
        act {
            source.set("typed")
            assertThat(state.value.data).isEqualTo("typed")
        }
        thread { source.set("elsewhere") }.join()
        waitForIdle()
        assertTexts("success elsewhere")
    }

    @Test
    fun `a write during composition that races another thread ends at the latest state`() = runComposeUiTest {
        val source = holding("")
        var racing by mutableStateOf(false)
        setContent {
            if (racing) {
                remember {
                    source.set("composition")
                    thread { source.set("thread") }.apply { join() }
                }
            }
            BasicText(source.collectAsState().value.text)
        }
        act { racing = true }
        assertTexts("success thread")
    }
}
