package consumer

import androidx.compose.runtime.AbstractApplier
import androidx.compose.runtime.Composable
import androidx.compose.runtime.Composition
import androidx.compose.runtime.MonotonicFrameClock
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.snapshots.Snapshot
import androidx.compose.runtime.withRunningRecomposer
import dev.asyncstate.compose.StateBoundary
import dev.asyncstate.compose.rememberSource
import kotlinx.coroutines.delay
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.minutes

/** Shows a keyed source in a boundary, changes the key, and throws if a value never shows. The arguments name jars to run on. */
fun main(jars: Array<String>) = runBlocking(Frames) {
    val classPath = System.getProperty("java.class.path")
    check(jars.all { it in classPath }) { "The POMs brought $classPath" }

    withTimeout(1.minutes) {
        withRunningRecomposer { recomposer ->
            val city = mutableStateOf("Lisbon")
            var shown = 0
            val composition = Composition(NoNodes(), recomposer)
            composition.setContent { Length(city.value) { shown = it } }
            awaitFrame { shown == "Lisbon".length }

            city.value = "Oslo"
            awaitFrame { shown == "Oslo".length }
            composition.dispose()
        }
    }
}

@Composable
private fun Length(city: String, show: (Int) -> Unit) {
    val length = rememberSource(city) { text ->
        delay(1.milliseconds)
        text.length
    }
    StateBoundary(length) { value -> SideEffect { show(value) } }
}

private suspend fun awaitFrame(isWanted: () -> Boolean) {
    while (!isWanted()) {
        Snapshot.sendApplyNotifications()
        delay(1.milliseconds)
    }
}

private object Frames : MonotonicFrameClock {
    override suspend fun <R> withFrameNanos(onFrame: (Long) -> R): R {
        delay(1.milliseconds)
        return onFrame(System.nanoTime())
    }
}

private class NoNodes : AbstractApplier<Unit>(Unit) {
    override fun insertTopDown(index: Int, instance: Unit) = Unit

    override fun insertBottomUp(index: Int, instance: Unit) = Unit

    override fun remove(index: Int, count: Int) = Unit

    override fun move(from: Int, to: Int, count: Int) = Unit

    override fun onClear() = Unit
}
