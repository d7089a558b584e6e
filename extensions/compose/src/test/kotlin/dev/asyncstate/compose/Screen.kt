@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.compose

import androidx.compose.runtime.AbstractApplier
import androidx.compose.runtime.BroadcastFrameClock
import androidx.compose.runtime.Composable
import androidx.compose.runtime.ComposeNode
import androidx.compose.runtime.Composition
import androidx.compose.runtime.Recomposer
import androidx.compose.runtime.snapshots.Snapshot
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.advanceTimeBy
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import java.awt.EventQueue
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** A composition of labels on virtual time, which keeps what each frame showed. */
class Screen(private val test: TestScope, effects: CoroutineContext) : AutoCloseable {
    val scope = test.backgroundScope
    val frames = mutableListOf<String>()
    private val clock = BroadcastFrameClock()
    private val labels = Labels()
    private val recomposer = Recomposer(scope.coroutineContext + clock + effects)
    private val composition = Composition(labels, recomposer)

    init {
        scope.launch(clock) { recomposer.runRecomposeAndApplyChanges() }
    }

    fun show(content: @Composable () -> Unit) {
        composition.setContent(content)
        record()
    }

    fun play(count: Int = 20) = repeat(count) {
        test.advanceTimeBy(FRAME_MILLIS)
        test.runCurrent()
        Snapshot.sendApplyNotifications()
        test.runCurrent()
        clock.sendFrame(0)
        record()
    }

    /** Returns the different frames that follow the change. */
    fun after(change: () -> Unit): List<String> {
        frames.clear()
        change()
        play()
        return frames.toList()
    }

    private fun record() {
        val frame = labels.shown.joinToString(" ") { it.text }
        if (frame != frames.lastOrNull()) frames += frame
    }

    override fun close() {
        composition.dispose()
        recomposer.cancel()
    }
}

private const val FRAME_MILLIS = 16L

/** On the event thread, as Compose's UI tests leave behind a task that sends snapshot notices from there. */
fun onScreen(effects: CoroutineContext = EmptyCoroutineContext, body: Screen.() -> Unit) {
    var result = Result.success(Unit)
    EventQueue.invokeAndWait { result = runCatching { runTest { Screen(this, effects).use(body) } } }
    result.getOrThrow()
}

@Composable
fun Label(text: String) = ComposeNode<LabelNode, Labels>(::LabelNode) { set(text) { this.text = it } }

private class LabelNode(var text: String = "")

private class Labels : AbstractApplier<LabelNode>(LabelNode()) {
    val shown = mutableListOf<LabelNode>()

    override fun insertTopDown(index: Int, instance: LabelNode) = shown.add(index, instance)

    override fun insertBottomUp(index: Int, instance: LabelNode) = Unit

    override fun remove(index: Int, count: Int) = shown.remove(index, count)

    override fun move(from: Int, to: Int, count: Int) = shown.move(from, to, count)

    override fun onClear() = shown.clear()
}
