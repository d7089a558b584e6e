@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.layout.Box
import androidx.compose.foundation.layout.Column
import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.State
import androidx.compose.runtime.getValue
import androidx.compose.ui.Modifier
import androidx.compose.ui.layout.layout
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.assertIsDisplayed
import androidx.compose.ui.test.assertIsNotDisplayed
import androidx.compose.ui.test.onNodeWithText
import androidx.compose.ui.test.runComposeUiTest
import kotlinx.coroutines.CompletableDeferred
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

/** The examples of the manual's page. */
class ComposePageTest {
    private val api = object {
        val names = CompletableDeferred<String>()

        suspend fun user(id: Int) = "${names.await()} $id"

        fun posts(id: Int) = "posts of $id"
    }
    private val toasts = mutableListOf<String>()

    @Composable
    fun Profile(id: Int) {
        val user = rememberSource(id) { api.user(it) }
        StateBoundary(
            user,
            failure = { error, retry -> Button("${error.message}: try again", retry) },
            fallback = { BasicText("Loading") },
        ) { name -> BasicText(name) }
    }

    @Composable
    fun Page(id: Int) = Box {
        FetchBoundary(
            fallback = { BasicText("Loading") },
            failure = { _, retry -> Button("Try again", retry) },
        ) { covered ->
            Column(Modifier.hiddenWhile(covered)) {
                val user = rememberSource(id) { api.user(it) }
                val posts = rememberSource(id) { api.posts(it) }
                StateBoundary(user, strategy = FetchStrategy.FetchAsYouRender) { BasicText(it) }
                StateBoundary(posts, strategy = FetchStrategy.FetchAsYouRender) { BasicText(it) }
            }
        }
    }

    fun Modifier.hiddenWhile(covered: State<Boolean>) = layout { content, constraints ->
        val placeable = content.measure(constraints)
        layout(placeable.width, placeable.height) { if (!covered.value) placeable.place(0, 0) }
    }

    @Test
    fun `a profile loads`() = runComposeUiTest {
        setContent { Profile(7) }
        assertTexts("Loading")
        act { api.names.complete("Ada") }
        assertTexts("Ada 7")
    }

    @Test
    fun `a page appears in one piece`() = runComposeUiTest {
        setContent { Page(7) }
        onNodeWithText("posts of 7").assertIsNotDisplayed()
        act { api.names.complete("Ada") }
        onNodeWithText("posts of 7").assertIsDisplayed()
        assertTexts("Ada 7", "posts of 7")
    }

    @Test
    fun `a save is watched and toasted`() = runComposeUiTest {
        val remote = Remote()
        val save = remote.source
        setContent {
            val state by save.collectAsState()
            val busy by save.collectAsState { it.isPending }
            BasicText("${state.args} $busy")
            OutcomeEffect(save, "toast") { outcome -> toast(if (outcome.isSuccess) "Saved" else "Could not save") }
        }
        act { save.run("draft") }
        assertTexts("draft true")
        act { remote.answer("ok") }
        assertThat(toasts).containsExactly("Saved")
    }

    private fun toast(text: String) {
        toasts += text
    }
}
