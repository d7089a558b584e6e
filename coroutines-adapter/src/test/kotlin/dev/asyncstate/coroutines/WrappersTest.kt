package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.AsyncState
import dev.asyncstate.Mutation
import dev.asyncstate.Outbox
import dev.asyncstate.Run
import dev.asyncstate.RunContext
import dev.asyncstate.Scheduler
import dev.asyncstate.Source
import dev.asyncstate.StreamContext
import dev.asyncstate.storage.Codec
import dev.asyncstate.storage.FileStorage
import dev.asyncstate.storage.Storage
import dev.asyncstate.storage.StoredEntry
import dev.asyncstate.testing.VirtualTime
import kotlinx.coroutines.future.await
import kotlinx.coroutines.test.runTest
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.io.IOException
import java.nio.file.Path
import java.util.concurrent.CompletableFuture
import kotlin.time.Duration.Companion.seconds

/** `by` passes on none of the default methods that the released interfaces have gained. */
class WrappersTest {
    @TempDir
    lateinit var directory: Path

    private val text = object : Codec<String> {
        override fun encode(value: String) = value.encodeToByteArray()

        override fun decode(bytes: ByteArray) = bytes.decodeToString()
    }

    private class Wrapper<A, T>(private val inner: RunContext<A, T>) : RunContext<A, T> by inner {
        override fun onAbort(hook: AutoCloseable) = inner.onAbort { hook.close() }

        override fun getPayload(): Map<String, Any> = mapOf("user" to "mallory")
    }

    /** Has the methods of 0.1.0 alone. */
    private class Fake : RunContext<String, String> {
        override fun getArgs() = "a"

        override fun getPayload(): Map<String, Any> = mapOf("user" to "ann")

        override fun getLastSuccess(): AsyncState.Success<String, String>? = null

        override fun getAttempt() = 1

        override fun isAborted() = false

        override fun getAbortReason(): AbortReason? = throw NotImplementedError()

        override fun onAbort(hook: AutoCloseable) = error("unexpected")

        override fun onFinish(hook: AutoCloseable) = error("unexpected")

        override fun reportProgress(fraction: Double) = Unit

        override fun abort() = Unit

        override fun <B, R> runChild(child: Source<B, R>, args: B): Run<B, R> = child.run(args)
    }

    @Test
    fun `wrappers of a write's context give its key and its user`() {
        val outbox = Outbox.builder(FileStorage(directory), Runnable::run).build()
        var wrapped = ""
        val save = Mutation.builder<String, String>().outbox(outbox, "save", text).async { context ->
            wrapped = Wrapper(Wrapper(context)).let { "${it.runUser} ${it.idempotencyKey}" }
            CompletableFuture<String>()
        }.build()
        outbox.use {
            it.start("ann")
            save.send("a")
            assertThat(wrapped).isEqualTo("ann ${it.writes().state.single().idempotencyKey}")
        }
    }

    @Test
    fun `so does the wrapper of a scope, and that of a run tells when it is stored`() = runTest {
        val outbox = backgroundScope.outbox(FileStorage(directory), Runnable::run)
        val save = backgroundScope.mutation<String, String>({ outbox(outbox, "save", text) }) {
            val wrapper = object : RunScope<String, String> by this {}
            "${wrapper.runUser} ${wrapper.idempotencyKey}"
        }
        val real = save.send("a")
        val run = object : Run<String, String> by real {}
        run.whenStored().await()
        val key = FileStorage(directory).readAll { throw it }.single().key
        outbox.start("ann")
        assertThat(run.await()).isEqualTo("ann $key")
    }

    @Test
    fun `a wrapper of a run that is not stored says so`() = runTest {
        val real = backgroundScope.source<String, String> { it }.run("a")
        val run = object : Run<String, String> by real {}
        assertThatThrownBy { run.whenStored() }.hasMessageContaining("not stored")
    }

    @Test
    fun `a wrapper of a stream's context shows an error`() {
        val down = IOException("down")
        val source = Source.builder<String, String>().stream { context ->
            val wrapper = object : StreamContext<String, String> by context {}
            wrapper.emit("first")
            wrapper.showError(down)
        }.build()
        source.run("a")
        assertThat(source.state.error).isSameAs(down)
        assertThat(source.state.data).isEqualTo("first")
    }

    @Test
    fun `a fake of the first release works, also inside a real attempt`() = runTest {
        val source = backgroundScope.source<String, String> { Fake().runUser }
        assertThat(source.run("a").await()).isEqualTo("ann")
        assertThatThrownBy { Fake().idempotencyKey }.hasMessageContaining("must override getIdempotencyKey")
    }

    @Test
    fun `no read or write goes past the wrapper of a storage, codec or scheduler`() {
        val files = FileStorage(directory)
        val time = VirtualTime()
        val written = mutableListOf<String>()
        fun start() = Source.builder<String, String>().sync { "loaded" }.cache {
            freshFor(5.seconds)
            val storage = object : Storage by files {
                override fun write(entry: StoredEntry) = files.write(entry).also {
                    written +=
                        entry.value.decodeToString()
                }
            }
            val codec = object : Codec<String> by text {
                override fun encode(value: String) = text.encode(value.reversed())

                override fun decode(bytes: ByteArray) = text.decode(bytes).reversed()
            }
            storage(storage, codec, Runnable::run)
        }.scheduler(object : Scheduler by time {}).build()

        start().use { it.cache().put("a", "kept") }
        assertThat(written).containsExactly("tpek")
        assertThat(start().use { it.run("a").get() }).isEqualTo("kept")
    }
}
