package dev.asyncstate.serialization

import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.encoding.AbstractEncoder
import kotlinx.serialization.encoding.CompositeEncoder
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.serializerOrNull
import kotlin.reflect.KClass
import kotlin.reflect.KType

private const val MAX_DEPTH = 32

private fun deeper(depth: Int): Int {
    require(depth < MAX_DEPTH) { "A key may nest at most $MAX_DEPTH deep" }
    return depth + 1
}

/** The text of a key: its class, and all that its serializer writes. This is a stored format. */
internal class KeyText(private val module: SerializersModule, private val arguments: KType?) {
    private val json = Json(StorageJson) {
        serializersModule = module
        useArrayPolymorphism = true
    }

    fun of(key: Any?, depth: Int = 0): String? = when (key) {
        null -> "null"
        is Enum<*> -> "${key.declaringJavaClass.name}.${key.name}"
        is Pair<*, *> -> parts(key.toList(), depth)?.joinToString(",", "(", ")")
        is Triple<*, *, *> -> parts(key.toList(), depth)?.joinToString(",", "(", ")")
        is List<*> -> parts(key, depth)?.joinToString(",", "[", "]")
        is Set<*> -> parts(key, depth)?.sorted()?.joinToString(",", "<", ">")
        is Map<*, *> -> parts(key.toList(), depth)?.sorted()?.joinToString(",", "{", "}")
        else -> serializerOf(key)?.let { serialized(it, key, depth) }
    }

    private fun parts(items: Collection<*>, depth: Int): List<String>? =
        items.map { of(it, deeper(depth)) ?: return null }

    /** A generic class has lost its type arguments by now, so only the declared type can serve it. */
    @Suppress("UNCHECKED_CAST")
    private fun serializerOf(key: Any): KSerializer<Any>? = when {
        key.javaClass.typeParameters.isEmpty() -> module.serializerOrNull(key.javaClass)
        arguments == null || (arguments.classifier as? KClass<*>)?.isInstance(key) != true -> null
        else -> module.serializerOrNull(arguments) as KSerializer<Any>?
    }

    private fun serialized(serializer: KSerializer<Any>, key: Any, depth: Int): String {
        val text = StringBuilder(key.javaClass.name)
        KeyEncoder(module, depth) { text.append(':').append(it.single()) }
            .apply { encodeSerializableValue(serializer, key) }
            .endStructure(serializer.descriptor)
        // A key that can be rebuilt from what is written shares that with no unequal key.
        require(json.decodeFromString(serializer, json.encodeToString(serializer, key)) == key) {
            "it is not equal to its serialized copy: make it a data class with no @Transient or array property, " +
                "or give the cache a key function"
        }
        return text.toString()
    }
}

/** Unlike JSON, it gives equal sets and maps one text, whatever their order. */
@OptIn(ExperimentalSerializationApi::class)
private class KeyEncoder(
    override val serializersModule: SerializersModule,
    private val depth: Int,
    private val onEnd: (List<String>) -> Unit,
) : AbstractEncoder() {
    private val parts = ArrayList<String>()
    private var label = ""

    private fun add(text: String) {
        parts += label + text
    }

    override fun encodeElement(descriptor: SerialDescriptor, index: Int): Boolean {
        if (descriptor.kind == StructureKind.CLASS) label = JsonPrimitive(descriptor.getElementName(index)).toString()
        return true
    }

    override fun encodeValue(value: Any) = add("=${JsonPrimitive(value.toString())}")

    override fun encodeNull() = add("=null")

    override fun encodeEnum(enumDescriptor: SerialDescriptor, index: Int) =
        encodeValue(enumDescriptor.getElementName(index))

    override fun beginStructure(descriptor: SerialDescriptor): CompositeEncoder =
        KeyEncoder(serializersModule, deeper(depth)) { inner ->
            val ordered = when {
                descriptor.kind == StructureKind.MAP -> inner.chunked(2) { it.joinToString(":") }.sorted()
                descriptor.serialName in SETS -> inner.sorted()
                else -> inner
            }
            add(ordered.joinToString(",", "(", ")"))
        }

    override fun endStructure(descriptor: SerialDescriptor) = onEnd(parts)
}

private val SETS = setOf("kotlin.collections.LinkedHashSet", "kotlin.collections.HashSet")
