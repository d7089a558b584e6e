package dev.asyncstate.coroutines

import dev.asyncstate.Registry
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import dev.asyncstate.SourceKey
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.Flow

/**
 * Registers a [source] that lives in [scope]. Cancelling the scope closes it, which takes it out of the registry.
 *
 * A producer that needs the registry or request scope of its instance uses the two-parameter form of
 * [Registry.register], with [suspending].
 */
public inline fun <reified A, T> Registry.register(
    key: SourceKey<A, T>,
    scope: CoroutineScope,
    noinline options: SourceBuilder<A, T>.() -> Unit = {},
    noinline producer: suspend RunScope<A, T>.(args: A) -> T,
): Source<A, T> = register(key) { builder -> builder.suspendingWith(nonNullClass<A>(), scope, producer).options() }

/** Like [register], for a [flowSource]. */
public inline fun <reified A, T> Registry.registerFlow(
    key: SourceKey<A, T>,
    scope: CoroutineScope,
    noinline options: SourceBuilder<A, T>.() -> Unit = {},
    noinline producer: suspend RunScope<A, T>.(args: A) -> Flow<T>,
): Source<A, T> = register(key) { builder -> builder.flowWith(nonNullClass<A>(), scope, producer).options() }
