package dev.asyncstate.checks.manual

import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.discardAfter
import dev.asyncstate.coroutines.source
import dev.asyncstate.serialization.storage
import dev.asyncstate.storage.FileStorage
import dev.asyncstate.storage.Storage
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.runBlocking
import kotlinx.serialization.Serializable
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import kotlin.time.Duration

class CodecsPageKotlinTest {
    @Serializable
    data class Search(val text: String, val page: Int)

    @Serializable
    data class Profile(val name: String, val cities: List<String>)

    private suspend fun session(scope: CoroutineScope, disk: Storage, find: (Search) -> Profile): Profile {
        val profiles = scope.source<Search, Profile>({ cache { storage(disk) } }) { find(it) }
        return profiles.use { it.run(Search("oslo", 1)).await() }
    }

    @Test
    fun `serializable keys and values survive a restart`(@TempDir directory: Path): Unit = runBlocking {
        val profile = Profile("home", listOf("東京"))
        session(this, FileStorage(directory)) { profile }

        assertThat(session(this, FileStorage(directory)) { error("the producer was called") }).isEqualTo(profile)
    }

    @Test
    fun `discardAfter takes a Kotlin duration`(): Unit = runBlocking {
        assertThatThrownBy { source<Int, Int>({ cache { discardAfter(Duration.ZERO) } }) { it } }
            .hasMessageContaining("discardAfter must be more than zero")
    }
}
