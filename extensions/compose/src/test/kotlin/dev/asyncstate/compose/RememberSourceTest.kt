@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.onNodeWithText
import androidx.compose.ui.test.performClick
import androidx.compose.ui.test.runComposeUiTest
import dev.asyncstate.Concurrency
import dev.asyncstate.Source
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.debounce
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.flowOf
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.time.Duration.Companion.milliseconds

class RememberSourceTest {
    private val frames = Frames()
    private val log = mutableListOf<String>()
    private var key by mutableStateOf("k1")
    private var visible by mutableStateOf(true)

    @Test
    fun `a lazy source waits for run, and its producer sees the latest captured values`() = runComposeUiTest {
        setContent {
            val captured = key
            val greeting = rememberSource<String> { "hello $captured" }
            Button(greeting.collectAsState().value.text) { greeting.run() }
        }
        act { key = "k2" }
        onNodeWithText("initial").performClick()
        assertTexts("success hello k2")
    }

    @Test
    fun `a new key, a failed condition and leaving each abort the run`() = runComposeUiTest {
        lateinit var source: Source<String, String>
        setContent {
            if (visible) {
                source = rememberSource(key, enabled = key.isNotEmpty()) { args ->
                    log += "start $args"
                    onAbort { log += "abort $args" }
                    awaitCancellation()
                }
                frames.Show("$key " + source.collectAsState().value.text)
            }
        }
        listOf("k2", "", "k2").forEach { act { key = it } }
        act { visible = false }
        assertThat(log).containsExactly("start k1", "abort k1", "start k2", "abort k2", "start k2", "abort k2")
        assertThat(frames.shown.distinct()).containsExactly("k1 pending", "k2 pending", " aborted")
        assertThat(source.isClosed).isTrue()
    }

    @Test
    fun `an equal key does not run again`() = runComposeUiTest {
        setContent {
            frames.Show("$visible")
            rememberSource(listOf(key, "page")) { log.add("run $it") }
        }
        act { visible = false }
        assertThat(frames.shown).hasSize(2)
        assertThat(log).containsExactly("run [k1, page]")
    }

    @Test
    fun `a switch between fresh keys shows no frame of waiting and no mixed pair`() = runComposeUiTest {
        val source = Source.builder<String, String>().sync { error("called") }.cache().build()
        listOf("k1", "k2").forEach { source.cache().put(it, "data of $it") }
        setContent {
            RunEffect(source, key)
            Body(source)
            val title = key
            SideEffect { log += "$title: ${frames.shown.last()}" }
        }
        act { key = "k2" }
        assertThat(frames.shown.distinct()).containsExactly("success data of k1", "success data of k2")
        assertThat(log).containsExactly("k1: success data of k1", "k2: success data of k2")
    }

    /** Takes no key, so the state alone must recompose it, and in the same frame as its caller. */
    @Composable
    private fun Body(source: Source<String, String>) {
        frames.Show(source.collectAsState().value.text)
    }

    @Test
    fun `going back to a cached key of a remembered source shows it in that frame`() = runComposeUiTest {
        setContent {
            val source = rememberSource<String, String>(key, options = { cache() }) { "data of $it" }
            frames.Show("$key: " + source.collectAsState().value.text)
        }
        act { key = "k2" }
        frames.shown.clear()
        act { key = "k1" }
        assertThat(frames.shown).containsOnly("k1: success data of k1")
    }

    @Test
    fun `keys are debounced on the composition's clock`() = runComposeUiTest {
        mainClock.autoAdvance = false
        setContent { rememberSource<String, Boolean>(key, options = { debounce(300.milliseconds) }) { log.add(it) } }
        mainClock.advanceTimeBy(200)
        runOnUiThread { key = "k2" }
        mainClock.advanceTimeBy(200)
        assertThat(log).isEmpty()
        mainClock.advanceTimeBy(200)
        assertThat(log).containsExactly("k2")
    }

    @Test
    fun `a new key is not lost to a source that drops calls while it is busy`() = runComposeUiTest {
        setContent {
            rememberSource<String, String>(key, options = { concurrency(Concurrency.drop()) }) {
                log += it
                awaitCancellation()
            }
        }
        act { key = "k2" }
        assertThat(log).containsExactly("k1", "k2")
    }

    @Test
    fun `leaving aborts its own run on a source that lives on`() = runComposeUiTest {
        val remote = Remote()
        setContent { if (visible) RunEffect(remote.source, key) }
        act { visible = false }
        assertThat(remote.source.state.text).isEqualTo("aborted")
        assertThat(remote.source.isClosed).isFalse()
    }

    @Test
    fun `a flow source shows each value, and lets go of the flow of an old key`() = runComposeUiTest {
        val feeds = mapOf("k1" to MutableStateFlow("a"), "k2" to MutableStateFlow("x"))
        setContent {
            if (visible) BasicText(rememberFlowSource(key) { feeds.getValue(it) }.collectAsState().value.text)
        }
        act { feeds.getValue("k1").value = "b" }
        assertTexts("success b")
        act { key = "k2" }
        assertTexts("success x")
        assertThat(feeds.values.map { it.subscriptionCount.value }).containsExactly(0, 1)
        act { visible = false }
        assertThat(feeds.values.map { it.subscriptionCount.value }).containsExactly(0, 0)
    }

    @Test
    fun `a lazy flow source waits for run`() = runComposeUiTest {
        setContent {
            val feed = rememberFlowSource<String> { flowOf("a", "b") }
            Button(feed.collectAsState().value.text) { feed.run() }
        }
        onNodeWithText("initial").performClick()
        assertTexts("success b")
    }
}
