package dev.asyncstate.checks.android.shrunk

import com.fasterxml.jackson.core.type.TypeReference
import dev.asyncstate.AsyncState
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.source
import dev.asyncstate.jackson.JacksonCodec
import dev.asyncstate.storage.Codec
import dev.asyncstate.storage.FileStorage
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.runBlocking
import java.nio.file.Path
import java.nio.file.Paths
import java.time.Instant

enum class Region { ASIA, EUROPE }

class City {
    var name: String = ""
    var seen: Instant = Instant.EPOCH
}

/** The program that ShrinkTest gives to R8. It does each thing that depends on a name or on reflection. */
fun main(args: Array<String>) = runBlocking {
    val directory = Paths.get(args[0])
    report("suspend") { source<Int, Int> { it * 2 }.use { it.run(21).await() } }
    report("unit key") { storedKey(directory.resolve("unit"), Unit) }
    report("enum key") { storedKey(directory.resolve("enum"), Region.EUROPE) }
    report("generic value") {
        val codec = JacksonCodec.of(object : TypeReference<List<City>>() {})
        val json = """[{"name":"Oslo","seen":"2026-01-02T03:04:05Z"}]"""
        val cities = codec.decode(json.encodeToByteArray())
        "${cities.single().seen.epochSecond} ${codec.encode(cities).decodeToString()}"
    }
    report("state") { AsyncState.initial<Unit, String>("a").toString().substringBefore('(') }
}

private inline fun report(name: String, check: () -> Any) = println("$name: ${runCatching(check).getOrElse { it }}")

private suspend inline fun <reified A> CoroutineScope.storedKey(directory: Path, args: A): String {
    val files = FileStorage(directory)
    val codec = object : Codec<String> {
        override fun encode(value: String) = value.encodeToByteArray()

        override fun decode(bytes: ByteArray) = bytes.decodeToString()
    }
    source<A, String>({ cache { storage(files, codec) } }) { "value" }.use { it.run(args).await() }
    return files.readAll { throw it }.single().key
}
