package dev.asyncstate.serialization

import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerializationException
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.elementDescriptors
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNames
import kotlinx.serialization.json.JsonObject

/**
 * A renamed property that has a default decodes without an error. It shows as an object that both lacks a field of
 * its class and has one that the class does not know.
 */
@OptIn(ExperimentalSerializationApi::class)
internal class RenameCheck<T>(private val serializer: KSerializer<T>, json: Json) {
    private val complete = Json(json) {
        encodeDefaults = true
        explicitNulls = true
    }
    private val aliases: Set<String> = buildSet {
        val seen = HashSet<SerialDescriptor>()
        fun visit(type: SerialDescriptor) {
            if (!seen.add(type)) return
            repeat(type.elementsCount) { index ->
                type.getElementAnnotations(index).filterIsInstance<JsonNames>().forEach { addAll(it.names) }
            }
            type.elementDescriptors.forEach(::visit)
        }
        visit(serializer.descriptor)
    }

    fun check(stored: String, value: T) {
        val today = complete.encodeToString(serializer, value)
        if (today != stored) compare(complete.parseToJsonElement(stored), complete.parseToJsonElement(today))
    }

    private fun compare(stored: JsonElement?, today: JsonElement) {
        if (stored is JsonArray && today is JsonArray) {
            stored.zip(today, ::compare)
        } else if (stored is JsonObject && today is JsonObject) {
            val absent = today.keys - stored.keys
            val unknown = stored.keys - today.keys - aliases
            if (absent.isNotEmpty() && unknown.isNotEmpty()) {
                throw SerializationException(
                    "The value no longer fits ${serializer.descriptor.serialName}: it lacks $absent and has $unknown",
                )
            }
            today.forEach { (name, field) -> compare(stored[name], field) }
        }
    }
}
