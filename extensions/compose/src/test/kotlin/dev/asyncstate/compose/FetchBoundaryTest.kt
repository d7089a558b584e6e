@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.lazy.LazyColumn
import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.State
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.ui.layout.SubcomposeLayout
import androidx.compose.ui.layout.SubcomposeLayoutState
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.onNodeWithText
import androidx.compose.ui.test.performClick
import androidx.compose.ui.test.runComposeUiTest
import kotlinx.coroutines.CompletableDeferred
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class FetchBoundaryTest {
    private val first = Remote()
    private val second = Remote()
    private val frames = Frames()

    @Composable
    private fun Outer(content: @Composable (State<Boolean>) -> Unit) = FetchBoundary(
        fallback = { BasicText("loading") },
        failure = { error, retry -> Button("${error.message}", retry) },
        content = content,
    )

    @Composable
    private fun Inner(remote: Remote, content: @Composable (String) -> Unit = { BasicText(it) }) =
        StateBoundary(remote.source, { remote.source.run("") }, FetchStrategy.FetchAsYouRender, content = content)

    @Test
    fun `one fallback shows while any inner boundary is pending`() = runComposeUiTest {
        lateinit var covered: State<Boolean>
        setContent {
            Outer {
                covered = it
                Inner(first)
                Inner(second)
            }
        }
        assertTexts("loading")
        assertThat(listOf(first.calls, second.calls)).containsExactly(1, 1)
        act { second.answer("two") }
        assertTexts("two", "loading")
        assertThat(covered.value).isTrue()
        act { first.answer("one") }
        assertTexts("one", "two")
        assertThat(covered.value).isFalse()
    }

    @Test
    fun `the first composition already has the fallback`() = runComposeUiTest {
        setContent {
            FetchBoundary({ frames.Show("fallback") }, { _, _ -> }) { Inner(first) }
            SideEffect { frames.shown += "end of frame" }
        }
        assertThat(frames.shown).startsWith("fallback", "end of frame")
    }

    @Test
    fun `an inner failure shows outside, and retry repeats only what failed`() = runComposeUiTest {
        setContent {
            Outer {
                Inner(first)
                Inner(second)
            }
        }
        act { second.fail("offline") }
        onNodeWithText("offline").performClick()
        assertTexts("loading")
        assertThat(listOf(first.calls, second.calls)).containsExactly(1, 2)
        act { first.answer("one") }
        act { second.answer("two") }
        assertTexts("one", "two")
    }

    @Test
    fun `a source that is remembered inside survives the fallback`() = runComposeUiTest {
        val reply = CompletableDeferred<String>()
        var calls = 0
        setContent {
            Outer {
                Inner(first) { user ->
                    val posts = rememberSource(user) { "${++calls} ${reply.await()} of $it" }
                    StateBoundary(posts, strategy = FetchStrategy.FetchAsYouRender) { BasicText(it) }
                }
            }
        }
        act { first.answer("ada") }
        assertTexts("loading")
        act { reply.complete("post") }
        assertTexts("1 post of ada")
    }

    @Test
    fun `an item that is composed ahead and never shows does not cover the page`() = runComposeUiTest {
        var covers = 0
        val items = SubcomposeLayoutState()
        setContent {
            Outer {
                if (it.value) SideEffect { covers++ }
                BasicText("page")
                SubcomposeLayout(items) { layout(0, 0) {} }
            }
        }
        mainClock.advanceTimeBy(100)
        act { items.precompose("next") { Inner(first) } }
        assertThat(first.calls).isOne()
        assertThat(covers).isZero()
        act { first.fail("offline") }
        assertThat(covers).isZero()
    }

    @Test
    fun `a subcomposition covers the page from the start, and one that comes later waits in place`() =
        runComposeUiTest {
            var more by mutableStateOf(false)
            setContent {
                Outer {
                    LazyColumn {
                        item { Inner(first) }
                        if (more) item { Inner(second) }
                    }
                    BasicText("${it.value}")
                }
            }
            assertTexts("true", "loading")
            act { first.answer("one") }
            mainClock.advanceTimeBy(100)
            act { more = true }
            assertTexts("one", "loading", "false")
        }

    @Test
    fun `a boundary that leaves or has its own slot holds nothing up`() = runComposeUiTest {
        var present by mutableStateOf(true)
        setContent {
            Outer {
                if (present) Inner(first)
                StateBoundary(second.source, strategy = FetchStrategy.FetchAsYouRender, initial = {
                    BasicText("own")
                }) {}
            }
        }
        assertTexts("own", "loading")
        act { present = false }
        assertTexts("own")
    }
}
