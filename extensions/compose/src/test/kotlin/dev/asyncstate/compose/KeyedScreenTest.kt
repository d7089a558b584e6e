package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableIntStateOf
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import dev.asyncstate.CachePolicy
import dev.asyncstate.Concurrency
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import dev.asyncstate.Unobserved
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.source
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.IOException
import java.time.Duration

class KeyedScreenTest {
    private var id by mutableIntStateOf(1)
    private var present by mutableStateOf(true)
    private var failing = false
    private var calls = 0
    private var retry = {}
    private val wait = Duration.ofMillis(50)

    private suspend fun user(id: Int): String {
        calls++
        delay(100)
        if (failing) throw IOException("offline")
        return "user$id"
    }

    private fun Screen.users(options: SourceBuilder<Int, String>.() -> Unit = {}) =
        scope.source<Int, String>(options) { user(it) }

    /** Takes no key, so that the state alone must recompose it. */
    @Composable
    private fun User(source: Source<Int, String>, keep: Boolean = false) = StateBoundary(
        source,
        keepPreviousData = keep,
        failure = { _, again ->
            retry = again
            Label("failed")
        },
        fallback = { Label(it.status.name.lowercase()) },
    ) { Label(it) }

    private fun Screen.profile(keep: Boolean = false, options: SourceBuilder<Int, String>.() -> Unit = {}) {
        show {
            Label("$id")
            User(rememberSource(id, options, enabled = id > 0) { user(it) }, keep)
        }
        play()
    }

    @Test
    fun `a retry of a failed key does not show the key before`() = onScreen {
        profile()
        failing = true
        assertThat(after { id = 2 }).containsExactly("2 pending", "2 failed")
        failing = false
        assertThat(after(retry)).containsExactly("2 pending", "2 user2")
    }

    @Test
    fun `a key that waits does not show the key before`() {
        listOf<SourceBuilder<Int, String>.() -> Unit>(
            { debounce(wait) },
            { debounce(wait).clearDataOnRun() },
            { skipPendingFor(wait) },
            { neverShowPending() },
        ).forEach { options ->
            id = 1
            onScreen {
                profile(options = options)
                assertThat(after { id = 2 }).containsExactly("2 pending", "2 user2")
            }
        }
    }

    @Test
    fun `a key whose hidden run is ended by someone else leaves no spinner`() = onScreen {
        val source = users { debounce(Duration.ofDays(1)) }
        source.load(1)
        show {
            RunEffect(source, id)
            User(source)
        }
        play()
        assertThat(after { id = 2 }).containsExactly("pending")
        assertThat(after { source.abort() }).containsExactly("aborted")
    }

    @Test
    fun `a search keeps the old rows through the wait and the load`() = onScreen {
        profile(keep = true) { debounce(wait) }
        assertThat(after { id = 2 }).containsExactly("2 user1", "2 user2")
    }

    @Test
    fun `a disabled key does not show the key before`() = onScreen {
        profile()
        assertThat(after { id = 0 }).containsExactly("0 initial")
    }

    @Test
    fun `keys that share a cache entry show it`() = onScreen {
        profile { cache(CachePolicy.builder<Int, String>().key { it % 2 }.build()) }
        assertThat(after { id = 3 }).containsExactly("3 user1")
    }

    @Test
    fun `a selector has a fresh key's data in the frame that has the key`() = onScreen {
        val source = users { cache() }
        listOf(1, 2).forEach { source.cache().put(it, "user$it") }
        val name = source.select { it.data }
        show {
            RunEffect(source, id)
            Label("$id ${name.collectAsState().value}")
        }
        assertThat(frames).containsExactly("1 user1")
        assertThat(after { id = 2 }).containsExactly("2 user2")
    }

    @Test
    fun `a stream that was retried ends when it is disabled`() = onScreen {
        val feed = MutableStateFlow("live")
        failing = true
        show { User(rememberFlowSource(id, enabled = present) { if (failing) throw IOException("offline") else feed }) }
        play()
        failing = false
        assertThat(after(retry)).endsWith("live")
        after { present = false }
        assertThat(feed.subscriptionCount.value).isZero()
    }

    @Test
    fun `a key that changes during a refresh loads on a source that drops calls`() = onScreen {
        profile { concurrency(Concurrency.drop()) }
        failing = true
        after { id = 2 }
        failing = false
        retry()
        play(2)
        assertThat(after { id = 3 }).containsExactly("3 pending", "3 user3")
    }

    @Test
    fun `a key loads for the effect that stays when another leaves`() = onScreen {
        val source = users()
        show {
            RunEffect(source, 1)
            if (present) RunEffect(source, 1)
            User(source)
        }
        assertThat(after { present = false }).containsExactly("pending", "user1")
        assertThat(calls).isOne()
    }

    @Test
    fun `a boundary fetches again what was aborted while it was gone`() = onScreen {
        val source = users { whenUnobserved(Duration.ZERO, Unobserved.ABORT) }
        show { if (present) StateBoundary(source, { source.run(1) }, aborted = { Label("aborted") }) { Label(it) } }
        play(2)
        after { present = false }
        assertThat(source.state.isAborted).isTrue()
        assertThat(after { present = true }).endsWith("user1")
    }

    @Test
    fun `content stays when a returning boundary runs its source`() = onScreen {
        val source = users { defaultArgs(1).runOnSubscribe() }
        show { if (present) User(source) }
        play()
        after { present = false }
        assertThat(after { present = true }).containsExactly("user1")
        assertThat(calls).isEqualTo(2)
    }
}
