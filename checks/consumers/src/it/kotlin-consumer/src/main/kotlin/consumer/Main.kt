package consumer

import dev.asyncstate.AsyncState
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.transitions
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.minutes

/** Runs a suspend producer, reads its state as flows, and throws if one misbehaves. The arguments name jars to run on. */
fun main(jars: Array<String>) = runBlocking {
    val classPath = System.getProperty("java.class.path")
    check(jars.all { it in classPath }) { "The POMs brought $classPath" }

    withTimeout(1.minutes) {
        val length = source<String, Int> { text ->
            delay(1.milliseconds)
            text.length
        }
        val transitions = async(start = CoroutineStart.UNDISPATCHED) { length.transitions().toList() }
        length.use {
            val value = length.run("Lisbon").await()
            check(value == 6) { "The run gave $value" }

            val state = length.asStateFlow().first { it is AsyncState.Success }
            check(state.args == "Lisbon") { "The flow gave $state" }
        }
        val seen = transitions.await()
        check(seen.last() is AsyncState.Success) { "Until the close, the transitions were $seen" }
    }
}
