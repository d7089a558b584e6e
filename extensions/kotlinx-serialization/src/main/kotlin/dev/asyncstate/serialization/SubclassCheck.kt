package dev.asyncstate.serialization

import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerializationException
import kotlinx.serialization.SerializationStrategy
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.encoding.AbstractEncoder
import kotlinx.serialization.json.Json

/** Looks through one value for an object that would be read back as its superclass. It writes nothing. */
@OptIn(ExperimentalSerializationApi::class)
internal class SubclassCheck(private val json: Json) : AbstractEncoder() {
    override val serializersModule = json.serializersModule
    private val tried = HashSet<Pair<Class<*>, Class<*>>>()
    private var loss: String? = null

    fun <T> check(serializer: SerializationStrategy<T>, value: T) {
        encodeSerializableValue(serializer, value)
        loss?.let { throw SerializationException(it) }
    }

    override fun encodeValue(value: Any) = Unit

    override fun encodeNull() = Unit

    override fun <T> encodeSerializableValue(serializer: SerializationStrategy<T>, value: T) {
        // The value has been written as JSON already. What fails here is a serializer that takes no other format.
        runCatching {
            if (value != null && serializer is KSerializer<T>) tryRoundTrip(serializer, value)
            serializer.serialize(this, value)
        }
    }

    private fun <T> tryRoundTrip(serializer: KSerializer<T>, value: T & Any) {
        val actual = value.javaClass
        val suspect = serializer.descriptor.kind == StructureKind.CLASS && actual.superclass != Any::class.java
        if (!suspect || !tried.add(serializer.javaClass to actual)) return
        val read = json.decodeFromString(serializer, json.encodeToString(serializer, value))?.javaClass ?: return
        if (read != actual && read.isInstance(value)) {
            loss = "${actual.name} would be read back as ${read.name}: declare the subclass, or make the " +
                "declared class sealed or @Polymorphic"
        }
    }
}
