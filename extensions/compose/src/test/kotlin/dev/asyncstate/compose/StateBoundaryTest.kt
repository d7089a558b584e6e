@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.remember
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.onNodeWithText
import androidx.compose.ui.test.performClick
import androidx.compose.ui.test.runComposeUiTest
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test

class StateBoundaryTest {
    private val frames = Frames()
    private val remote = Remote()
    private val source = remote.source

    @Test
    fun `each status has its slot, and retry refreshes`() = runComposeUiTest {
        setContent {
            StateBoundary(
                source,
                initial = { BasicText("idle") },
                pending = { BasicText("loading ${it.args}") },
                failure = { error, retry -> Button("${error.message}", retry) },
                aborted = { BasicText("${it.message}") },
            ) { BasicText(it) }
        }
        assertTexts("idle")
        act { source.run("a") }
        assertTexts("loading a")
        act { remote.fail("offline") }
        onNodeWithText("offline").performClick()
        assertTexts("loading a")
        act { source.abort("stopped") }
        assertTexts("stopped")
        act { source.set("value") }
        assertTexts("value")
    }

    @Test
    fun `content keeps its place through a refresh, and gives way to the fallback for other arguments`() =
        runComposeUiTest {
            var built = 0
            source.run("a")
            remote.answer("A")
            setContent {
                StateBoundary(source, fallback = { BasicText("fallback ${it.text}") }) { value ->
                    BasicText("$value ${boundaryState().status} ${remember { ++built }}")
                }
            }
            act { source.refresh() }
            assertTexts("A PENDING 1")
            act { remote.answer("A2") }
            assertTexts("A2 SUCCESS 1")
            act { source.run("b") }
            assertTexts("fallback pending A2")
        }

    @Test
    fun `render then fetch composes Initial first`() = runComposeUiTest {
        setContent {
            StateBoundary(source, { source.run("a") }, fallback = { frames.Show(it.text) }) { frames.Show(it) }
        }
        act { remote.answer("A") }
        assertThat(frames.shown).containsExactly("initial", "pending", "A")
        assertThat(remote.calls).isOne()
    }

    @Test
    fun `fetch then render shows nothing until the first outcome`() = runComposeUiTest {
        setContent {
            StateBoundary(source, {
                source.run("a")
            }, FetchStrategy.FetchThenRender, fallback = { frames.Show(it.text) }) {
                frames.Show(it)
            }
        }
        act { remote.answer("A") }
        act { source.run("b") }
        assertThat(frames.shown).containsExactly("A", "pending A")
    }

    @Test
    fun `a source that has run is not fetched again`() = runComposeUiTest {
        source.run("a")
        setContent { StateBoundary(source, { source.run("b") }) {} }
        waitForIdle()
        assertThat(remote.calls).isOne()
    }

    @Test
    fun `content reads the nearest boundary, or an outer one by key`() = runComposeUiTest {
        val user = BoundaryKey<String, String>("user")
        val inner = Remote().source.apply { set("posts") }
        source.set("ada")
        setContent {
            StateBoundary(source, key = user) {
                StateBoundary(inner) {
                    BasicText("${boundaryState().data} of ${boundaryState(user).data?.uppercase()}")
                }
            }
        }
        act { source.set("bob") }
        assertTexts("posts of BOB")
    }

    @Test
    fun `a missing boundary is named`() {
        fun compose(content: @Composable () -> Unit) = assertThatThrownBy { runComposeUiTest { setContent(content) } }
        compose { boundaryState() }.hasMessageContaining("needs a StateBoundary")
        compose { boundaryState(BoundaryKey<Int, Int>("user")) }.hasMessageContaining("'user'")
        compose { StateBoundary(source, strategy = FetchStrategy.FetchAsYouRender) {} }
            .hasMessageContaining("needs a FetchBoundary")
    }
}
