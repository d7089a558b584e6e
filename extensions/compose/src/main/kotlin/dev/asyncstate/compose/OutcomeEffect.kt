package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.rememberCoroutineScope
import androidx.compose.runtime.rememberUpdatedState
import dev.asyncstate.AsyncState
import dev.asyncstate.Source
import kotlinx.coroutines.launch

/**
 * Calls [onOutcome] once for each run of [source] that succeeds or fails, on the composition's dispatcher: for a toast,
 * or to navigate. The source keeps what arrives while the screen is gone, and never repeats what has been handled.
 *
 * @param name tells effects on one source apart. Each name gets every outcome. See [Source.handleOutcomes].
 */
@Composable
public fun <A, T> OutcomeEffect(source: Source<A, T>, name: String = "", onOutcome: (AsyncState<A, T>) -> Unit) {
    val scope = rememberCoroutineScope()
    val latest = rememberUpdatedState(onOutcome)
    DisposableEffect(source, name) {
        val handling = source.handleOutcomes(name, { task -> scope.launch { task.run() } }) { latest.value(it) }
        onDispose(handling::close)
    }
}
