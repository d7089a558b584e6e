package dev.asyncstate.serialization

import dev.asyncstate.Pages
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerializationException
import kotlinx.serialization.builtins.ListSerializer
import kotlinx.serialization.builtins.serializer
import kotlinx.serialization.descriptors.buildClassSerialDescriptor
import kotlinx.serialization.encoding.CompositeDecoder
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.encoding.decodeStructure
import kotlinx.serialization.encoding.encodeStructure
import kotlinx.serialization.json.Json
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.modules.overwriteWith

private val PAGES = SerializersModule {
    @Suppress("UNCHECKED_CAST") // No item is null.
    contextual(Pages::class) { types -> PagesSerializer(types.single() as KSerializer<Any>) }
}

/** Returns the format's serializers, with one for [Pages] unless it has its own. */
@PublishedApi
internal fun moduleWithPages(json: Json): SerializersModule = PAGES overwriteWith json.serializersModule

private class PagesSerializer<T : Any>(item: KSerializer<T>) : KSerializer<Pages<T>> {
    private val list = ListSerializer(item)

    override val descriptor = buildClassSerialDescriptor("dev.asyncstate.Pages", item.descriptor) {
        element("items", list.descriptor)
        element("layout", String.serializer().descriptor)
    }

    override fun serialize(encoder: Encoder, value: Pages<T>) = encoder.encodeStructure(descriptor) {
        encodeSerializableElement(descriptor, 0, list, value.items)
        encodeStringElement(descriptor, 1, value.layout())
    }

    override fun deserialize(decoder: Decoder): Pages<T> = decoder.decodeStructure(descriptor) {
        var items: List<T>? = null
        var layout: String? = null
        while (true) {
            when (decodeElementIndex(descriptor)) {
                0 -> items = decodeSerializableElement(descriptor, 0, list)
                1 -> layout = decodeStringElement(descriptor, 1)
                CompositeDecoder.DECODE_DONE -> break
            }
        }
        if (items == null || layout == null) throw SerializationException("Pages need items and a layout")
        Pages.restore(items, layout)
    }
}
