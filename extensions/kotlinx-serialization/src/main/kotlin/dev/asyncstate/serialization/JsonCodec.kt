package dev.asyncstate.serialization

import dev.asyncstate.storage.Codec
import kotlinx.serialization.KSerializer
import kotlinx.serialization.json.Json
import kotlin.reflect.KType

internal class JsonCodec<T>(private val serializer: KSerializer<T>, format: Json, arguments: KType?) : Codec<T> {
    // Coercion would serve a default in place of a null or of a constant that is gone.
    private val json = Json(format) { coerceInputValues = false }
    private val renames = RenameCheck(serializer, json)
    private val keys = KeyText(json.serializersModule, arguments)

    override fun encode(value: T): ByteArray {
        val text = json.encodeToString(serializer, value)
        SubclassCheck(json).check(serializer, value)
        return text.encodeToByteArray()
    }

    override fun decode(bytes: ByteArray): T {
        val text = bytes.decodeToString(throwOnInvalidSequence = true)
        return json.decodeFromString(serializer, text).also { renames.check(text, it) }
    }

    override fun keyText(key: Any): String? = keys.of(key)
}
