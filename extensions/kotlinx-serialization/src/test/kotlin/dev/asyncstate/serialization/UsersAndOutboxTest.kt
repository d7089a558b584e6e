package dev.asyncstate.serialization

import dev.asyncstate.CachePolicy
import dev.asyncstate.Mutation
import dev.asyncstate.Outbox
import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import dev.asyncstate.storage.FileStorage
import kotlinx.serialization.Serializable
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import java.time.Duration
import java.util.concurrent.CompletableFuture

class UsersAndOutboxTest {
    @TempDir
    lateinit var folder: Path

    @Serializable
    @JvmInline
    value class Id(val number: Long)

    @Serializable
    sealed interface Edit {
        @Serializable
        data object ReadAll : Edit

        @Serializable
        data object DeleteAll : Edit

        @Serializable
        data class Label(val id: Id, val labels: Map<Id, String?> = emptyMap()) : Edit
    }

    private val edits = listOf(
        Edit.ReadAll,
        Edit.DeleteAll,
        Edit.Label(Id(1)),
        Edit.Label(Id(1), mapOf(Id(2) to null)),
        Edit.Label(Id(1), mapOf(Id(2) to "null")),
    )

    private inline fun <reified A> assertEachUserGetsTheirOwn(keys: List<A>) {
        for (launch in 1..2) {
            Registry.builder().build().use { registry ->
                val policy = CachePolicy.builder<A, String>().freshFor(Duration.ofHours(1))
                    .storage(FileStorage(folder), executor = Runnable::run).build()
                val source = registry.register(SourceKey.of<A, String>("notes")) { builder ->
                    builder.cache(policy).sync { "$launch ${it.runUser} ${keys.indexOf(it.args)}" }
                }
                for (user in listOf("ann", "bob")) {
                    registry.switchUser(user)
                    assertThat(keys.map { source.load(it).get() }).isEqualTo(keys.indices.map { "1 $user $it" })
                }
            }
        }
    }

    @Test
    fun `sealed keys stay apart for each user across a restart`() = assertEachUserGetsTheirOwn(edits)

    @Test
    fun `so do value classes`() = assertEachUserGetsTheirOwn(listOf(Id(1), Id(2), null))

    @Test
    fun `so does a source with no arguments`() = assertEachUserGetsTheirOwn(listOf(Unit))

    private inline fun <reified A> assertSentAfterARestart(writes: List<A>) {
        val sent = mutableListOf<A>()
        for (isOnline in listOf(false, true)) {
            Outbox.builder(FileStorage(folder), Runnable::run).build().use { outbox ->
                val save = Mutation.builder<A, Boolean>()
                    .async {
                        if (isOnline) CompletableFuture.completedFuture(sent.add(it.args)) else CompletableFuture()
                    }
                    .outbox(outbox, "save")
                    .build()
                outbox.start("ann").join()
                if (!isOnline) writes.forEach(save::send)
            }
        }
        assertThat(sent).isEqualTo(writes)
    }

    @Test
    fun `an outbox keeps sealed and null arguments`() = assertSentAfterARestart(edits + null)

    @Test
    fun `an outbox keeps a write with no arguments`() = assertSentAfterARestart(listOf(Unit))
}
