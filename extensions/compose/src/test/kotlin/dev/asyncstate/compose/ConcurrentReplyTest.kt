package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.derivedStateOf
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableIntStateOf
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.rememberUpdatedState
import androidx.compose.runtime.setValue
import dev.asyncstate.Source
import kotlinx.coroutines.Dispatchers
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.util.concurrent.Executors
import java.util.concurrent.LinkedBlockingQueue
import java.util.concurrent.TimeUnit
import kotlin.concurrent.thread

class ConcurrentReplyTest {
    private val remote = Remote()
    private var key by mutableIntStateOf(0)

    /** Starts a run for each key past the first, and has another thread answer before the composition is over. */
    @Composable
    private fun Racing() {
        RunEffect(remote.source, "k$key", enabled = key > 0)
        remember(key) { key.also { if (it > 0) thread { remote.answer("v$it") }.join() } }
    }

    @Test
    fun `a selector hears of a reply that lands in the composition that asked`() = onScreen {
        val busy = remote.source.select { it.isPending }
        show {
            Racing()
            Label("${busy.collectAsState().value}")
        }
        assertThat(after { key = 1 }).endsWith("false")
    }

    @Test
    fun `a listener that writes Compose state does not collide with the composition`() = onScreen {
        var uiState by mutableStateOf(remote.source.state)
        remote.source.subscribe { uiState = it }
        show {
            Racing()
            Label(uiState.text)
        }
        assertThat(after { key = 1 }).endsWith("success v1")
    }

    @Test
    fun `nor does it collide with a boundary that fetches during composition`() = onScreen {
        var uiState by mutableStateOf(remote.source.state)
        remote.source.subscribe { uiState = it }
        show {
            StateBoundary(remote.source, { remote.source.run("k") }, FetchStrategy.FetchThenRender) { Label(it) }
            remember { thread { remote.answer("v") }.apply { join() } }
        }
        play()
        assertThat(listOf(frames.last(), uiState.data)).containsOnly("v")
    }

    @Test
    fun `a producer on another thread sees what changed together with its key`() = onScreen(Dispatchers.Default) {
        val seen = LinkedBlockingQueue<String>()
        lateinit var source: Source<Int, Boolean>
        show {
            val captured = key
            val updated by rememberUpdatedState(key)
            source = rememberSource(key) { seen.add("$it $captured $updated") }
        }
        repeat(200) { next ->
            key = next
            play(1)
            assertThat(seen.poll(10, TimeUnit.SECONDS)).describedAs("$source").isEqualTo("$next $next $next")
        }
    }

    @Test
    fun `a producer that runs in place ends on the state that the composition wrote`() = onScreen {
        show {
            val updated by rememberUpdatedState(key)
            val doubled by remember { derivedStateOf { updated * 2 } }
            val source = remember { Source.builder<Int, String>().sync { "${it.args} $doubled" }.build() }
            RunEffect(source, key)
            StateBoundary(source) { Label(it) }
        }
        play()
        assertThat(frames).endsWith("0 0")
        assertThat(after { key = 1 }).endsWith("1 2")
    }

    @Test
    fun `replies from other threads never show under another key, and the last always shows`() = onScreen {
        val pool = Executors.newFixedThreadPool(2)
        val source = Source.builder<Int, Int>().blocking(pool) { it.args }.build()
        var uiState by mutableStateOf(source.state)
        source.subscribe { uiState = it }
        val busy = source.select { it.isPending }
        show {
            RunEffect(source, key)
            Label("$key")
            StateBoundary(source, fallback = { Label("-") }) { Label("$it") }
            Label("${busy.collectAsState().value} ${uiState.data}")
        }
        try {
            repeat(1000) {
                repeat(3) {
                    key++
                    play(1)
                }
                val last = key
                source.waitUntil { it.isSuccess && it.args == last }.get(10, TimeUnit.SECONDS)
                play(2)
                assertThat(frames.last()).isEqualTo("$key $key false $key")
            }
        } finally {
            pool.shutdownNow()
        }
        assertThat(frames).allMatch { Regex("""(\d+) (\1|-) .*""").matches(it) }
    }
}
