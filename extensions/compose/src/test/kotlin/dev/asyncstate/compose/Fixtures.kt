@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.clickable
import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.SideEffect
import androidx.compose.ui.Modifier
import androidx.compose.ui.semantics.SemanticsProperties
import androidx.compose.ui.test.ComposeUiTest
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.hasText
import dev.asyncstate.AsyncState
import dev.asyncstate.Source
import org.assertj.core.api.Assertions.assertThat
import java.io.IOException
import java.util.concurrent.CompletableFuture

/** A source whose runs the test ends by hand. */
class Remote {
    private val replies = mutableListOf<CompletableFuture<String>>()
    val source: Source<String, String> =
        Source.builder<String, String>().async { CompletableFuture<String>().also(replies::add) }.build()
    val calls get() = replies.size

    fun answer(value: String) = check(replies.last().complete(value))

    fun fail(message: String) = check(replies.last().completeExceptionally(IOException(message)))
}

/** What each applied composition showed. */
class Frames {
    val shown = mutableListOf<String>()

    @Composable
    fun Show(text: String) {
        SideEffect { shown += text }
    }
}

val AsyncState<*, *>.text get() = listOfNotNull(status.name.lowercase(), data).joinToString(" ")

/** Makes a change on the UI thread, and lets the screen settle. */
fun ComposeUiTest.act(change: () -> Unit) {
    runOnIdle(change)
    waitForIdle()
}

@Composable
fun Button(label: String, onClick: () -> Unit) = BasicText(label, Modifier.clickable(onClick = onClick))

fun ComposeUiTest.assertTexts(vararg expected: String) {
    val texts = onAllNodes(hasText("", substring = true)).fetchSemanticsNodes().map { node ->
        node.config[SemanticsProperties.Text].joinToString()
    }
    assertThat(texts).containsExactly(*expected)
}
