package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.remember
import kotlinx.coroutines.CompletableDeferred

/**
 * Returns a way to get the latest [value] from any thread. It waits for a composition under way to be applied, so a
 * producer that started in that composition sees all that it captured and wrote.
 */
@PublishedApi
@Composable
internal fun <V> rememberApplied(value: V): suspend () -> V {
    val applied = remember { AppliedValue<V>() }
    applied.expect()
    SideEffect { applied.supply(value) }
    return applied::await
}

private class AppliedValue<V> {
    @Volatile
    private var latest = CompletableDeferred<V>()

    fun expect() {
        if (latest.isCompleted) latest = CompletableDeferred()
    }

    fun supply(value: V) {
        expect()
        latest.complete(value)
    }

    suspend fun await(): V = latest.await()
}
