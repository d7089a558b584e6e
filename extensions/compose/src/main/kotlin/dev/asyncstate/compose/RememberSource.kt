package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.remember
import androidx.compose.runtime.rememberCoroutineScope
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import dev.asyncstate.coroutines.RunScope
import dev.asyncstate.coroutines.flowSource
import dev.asyncstate.coroutines.source
import kotlinx.coroutines.flow.Flow

/**
 * Remembers a source that waits for `run`. Leaving the composition closes it, which aborts its run and fires `onAbort`.
 *
 * Each attempt calls the [producer] of the latest composition, with the values that it captured. [options] are read once.
 */
@Composable
public inline fun <reified A, T> rememberSource(
    noinline options: SourceBuilder<A, T>.() -> Unit = {},
    noinline producer: suspend RunScope<A, T>.(args: A) -> T,
): Source<A, T> {
    val scope = rememberCoroutineScope()
    val latest = rememberApplied(producer)
    return remember { scope.source<A, T>(options) { args -> latest()(this, args) } }
}

/** Remembers a source that takes no arguments, and waits for `run()`. */
@Composable
@JvmName("rememberSourceWithoutArgs")
public fun <T> rememberSource(
    options: SourceBuilder<Unit, T>.() -> Unit = {},
    producer: suspend RunScope<Unit, T>.() -> T,
): Source<Unit, T> = rememberSource<Unit, T>(options) { _ -> producer() }

/** Remembers a source that follows [key], as [RunEffect] describes. For several keys, pass a pair or a data class. */
@Composable
public inline fun <reified A, T> rememberSource(
    key: A,
    noinline options: SourceBuilder<A, T>.() -> Unit = {},
    enabled: Boolean = true,
    noinline producer: suspend RunScope<A, T>.(key: A) -> T,
): Source<A, T> = rememberSource<A, T>(options = options, producer = producer).also { RunEffect(it, key, enabled) }

/** Like [rememberSource], for a producer that returns a flow. Each of its values is a Success. */
@Composable
public inline fun <reified A, T> rememberFlowSource(
    noinline options: SourceBuilder<A, T>.() -> Unit = {},
    noinline producer: suspend RunScope<A, T>.(args: A) -> Flow<T>,
): Source<A, T> {
    val scope = rememberCoroutineScope()
    val latest = rememberApplied(producer)
    return remember { scope.flowSource<A, T>(options) { args -> latest()(this, args) } }
}

/** Remembers a flow source that takes no arguments, and waits for `run()`. */
@Composable
@JvmName("rememberFlowSourceWithoutArgs")
public fun <T> rememberFlowSource(
    options: SourceBuilder<Unit, T>.() -> Unit = {},
    producer: suspend RunScope<Unit, T>.() -> Flow<T>,
): Source<Unit, T> = rememberFlowSource<Unit, T>(options) { _ -> producer() }

/** Remembers a flow source that follows [key], as [RunEffect] describes. */
@Composable
public inline fun <reified A, T> rememberFlowSource(
    key: A,
    noinline options: SourceBuilder<A, T>.() -> Unit = {},
    enabled: Boolean = true,
    noinline producer: suspend RunScope<A, T>.(key: A) -> Flow<T>,
): Source<A, T> = rememberFlowSource<A, T>(options = options, producer = producer).also { RunEffect(it, key, enabled) }
