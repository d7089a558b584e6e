package dev.asyncstate.coroutines

import dev.asyncstate.Source
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.asFlow

/** What a Kotlin module might offer to Java callers. */
class KotlinService : AutoCloseable {
    private val scope = CoroutineScope(Dispatchers.Default)

    val length: Source<String, Int> = scope.source { text -> if (text.isEmpty()) awaitCancellation() else text.length }

    val countdown: Source<Int, Int> = scope.flowSource { from -> (from downTo 1).asFlow() }

    override fun close() = scope.cancel()
}
