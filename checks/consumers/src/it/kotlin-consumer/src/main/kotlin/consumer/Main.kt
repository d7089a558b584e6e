package consumer

import dev.asyncstate.AsyncState
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.source
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.minutes

/** Runs a suspend producer, reads its state as a flow, and throws if either misbehaves. */
fun main() = runBlocking {
    withTimeout(1.minutes) {
        val length = source<String, Int> { text ->
            delay(1.milliseconds)
            text.length
        }
        length.use {
            val value = length.run("Lisbon").await()
            check(value == 6) { "The run gave $value" }

            val state = length.asStateFlow().first { it is AsyncState.Success }
            check(state.args == "Lisbon") { "The flow gave $state" }
        }
    }
}
