@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.Run
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.currentTime

/** A suspend source that logs its producer's calls and its states, each with the virtual time. It is a subscriber. */
class Probe(
    private val test: TestScope,
    options: SourceBuilder<Int, Int>.() -> Unit,
    producer: suspend RunScope<Int, Int>.(Int) -> Int = { after(100) { it } },
) {
    val scope = test.childScope()
    val calls = mutableListOf<String>()
    val source = scope.source<Int, Int>({ onUncaught { test.backgroundScope.launch { throw it } }.options() }) {
        calls += "${test.currentTime} $it"
        producer(it)
    }
    val states = test.timeline(source)

    /** Runs the source with 1, 2, 3 and so on, each at its time, and then lets a minute pass. */
    fun runAt(vararg times: Long): List<Run<Int, Int>> = times.mapIndexed { index, time ->
        test.advanceTo(time)
        source.run(index + 1)
    }.also { test.advanceTo(test.currentTime + 60_000) }
}

/** Returns a growing list of the states after Initial, such as "100 success 1". */
fun TestScope.timeline(source: Source<*, *>): List<String> = mutableListOf<String>().also { lines ->
    source.subscribe { state ->
        val value = if (state.isSuccess) " ${state.data}" else ""
        if (!state.isInitial) lines += "$currentTime ${state.status.name.lowercase()}$value"
    }
}
