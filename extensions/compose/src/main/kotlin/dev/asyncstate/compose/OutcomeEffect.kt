package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.rememberCoroutineScope
import androidx.compose.runtime.rememberUpdatedState
import dev.asyncstate.AsyncState
import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.launch

/**
 * Calls [onOutcome] once for each run of [source] that succeeds or fails, on the composition's dispatcher: for a toast,
 * or to navigate. The source keeps what arrives while the screen is gone, and never repeats what has been handled.
 *
 * Each call is a coroutine that starts at once, and is cancelled if the effect leaves the composition. What it throws
 * fails the composition, as in a `LaunchedEffect`.
 *
 * @param name what the effect is for, such as "toast". Each name gets every outcome. See [Source.handleOutcomes].
 */
@Composable
public fun <A, T> OutcomeEffect(source: Source<A, T>, name: String, onOutcome: suspend (AsyncState<A, T>) -> Unit) {
    val scope = rememberCoroutineScope()
    val latest = rememberUpdatedState(onOutcome)
    DisposableEffect(source, name) {
        val handling = source.handleOutcomes(name, { task -> scope.launch { task.run() } }) { outcome ->
            scope.launch(start = CoroutineStart.UNDISPATCHED) { latest.value(outcome) }
        }
        onDispose(handling::close)
    }
}
