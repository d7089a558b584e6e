package dev.asyncstate.serialization

import dev.asyncstate.CachePolicy
import dev.asyncstate.Mutation
import dev.asyncstate.Outbox
import dev.asyncstate.storage.Codec
import dev.asyncstate.storage.Storage
import kotlinx.serialization.KSerializer
import kotlinx.serialization.json.Json
import kotlinx.serialization.serializer
import java.util.concurrent.Executor
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/** The default format. It writes default values, so that a changed default does not change a stored value. */
public val StorageJson: Json = Json {
    ignoreUnknownKeys = true
    encodeDefaults = true
    allowStructuredMapKeys = true
    allowSpecialFloatingPointValues = true
}

/**
 * Keeps `@Serializable` values across restarts, as JSON. Keys may be `@Serializable` too. The storage runs on
 * [executor], or on the library's daemon threads.
 */
public inline fun <reified A, reified T> CachePolicy.Builder<A, T>.storage(
    storage: Storage,
    json: Json = StorageJson,
    executor: Executor? = null,
): CachePolicy.Builder<A, T> {
    val codec = keyedJsonCodec(moduleWithPages(json).serializer<T>(), json, typeOf<A>())
    return if (executor == null) storage(storage, codec) else storage(storage, codec, executor)
}

/**
 * Makes writes with `@Serializable` arguments durable, as JSON. The [name] tells this mutation's stored writes from
 * others, so it must never change.
 */
public inline fun <reified A, R> Mutation.Builder<A, R>.outbox(
    outbox: Outbox,
    name: String,
    json: Json = StorageJson,
): Mutation.Builder<A, R> = outbox(outbox, name, jsonCodec<A>(json))

/** Returns a codec for a `@Serializable` type. It refuses a stored value that no longer fits the type. */
public inline fun <reified T> jsonCodec(json: Json = StorageJson): Codec<T> =
    jsonCodec(moduleWithPages(json).serializer<T>(), json)

/** Returns a codec that uses [serializer]. It refuses a stored value that no longer fits the type. */
public fun <T> jsonCodec(serializer: KSerializer<T>, json: Json = StorageJson): Codec<T> =
    JsonCodec(serializer, json, null)

@PublishedApi
internal fun <T> keyedJsonCodec(serializer: KSerializer<T>, json: Json, arguments: KType): Codec<T> =
    JsonCodec(serializer, json, arguments)
