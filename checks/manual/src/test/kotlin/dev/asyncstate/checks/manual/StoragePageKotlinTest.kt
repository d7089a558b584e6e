package dev.asyncstate.checks.manual

import dev.asyncstate.CachePolicy
import dev.asyncstate.Source
import dev.asyncstate.storage.Codec
import dev.asyncstate.storage.FileStorage
import kotlinx.serialization.KSerializer
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.Json
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path

class StoragePageKotlinTest {
    @Serializable
    data class Profile(val name: String, val cities: List<String>)

    class JsonCodec<T>(private val serializer: KSerializer<T>) : Codec<T> {
        private val json = Json { ignoreUnknownKeys = true }

        override fun encode(value: T) = json.encodeToString(serializer, value).encodeToByteArray()

        override fun decode(bytes: ByteArray) = json.decodeFromString(serializer, bytes.decodeToString())
    }

    private fun start(directory: Path, answer: () -> Profile): Source<String, Profile> {
        val codec = JsonCodec(Profile.serializer())
        val policy = CachePolicy.builder<String, Profile>().storage(FileStorage(directory), codec).build()
        return Source.builder<String, Profile>().sync { answer() }.cache(policy).build()
    }

    @Test
    fun `a serializable class survives a restart`(@TempDir directory: Path) {
        val profile = Profile("home", listOf("東京"))
        start(directory) { profile }.use { it.run("me").get() }

        val restored = start(directory) { error("the producer was called") }.use { it.run("me").get() }

        assertThat(restored).isEqualTo(profile)
    }
}
