@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.storage.Codec
import dev.asyncstate.storage.Storage
import dev.asyncstate.storage.StoredEntry
import io.kotest.core.spec.style.FunSpec
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.runTest
import java.util.concurrent.ConcurrentHashMap
import java.util.function.Consumer

/** Declares a test on virtual time twice: where a launch waits for its turn, and where it starts in place. */
fun FunSpec.timedBothWays(name: String, body: suspend TestScope.() -> Unit) {
    test("$name (queued)") { runTest(StandardTestDispatcher(), testBody = body) }
    test("$name (unconfined)") { runTest(UnconfinedTestDispatcher(), testBody = body) }
}

class MapStorage : Storage {
    val entries = ConcurrentHashMap<String, StoredEntry>()

    override fun readAll(onUnreadable: Consumer<Throwable>) = entries.values.toList()

    override fun write(entry: StoredEntry) {
        entries[entry.key] = entry
    }

    override fun delete(key: String) {
        entries.remove(key)
    }

    override fun clear() = entries.clear()
}

object PlainText : Codec<String> {
    override fun encode(value: String) = value.encodeToByteArray()

    override fun decode(bytes: ByteArray) = bytes.decodeToString()
}
