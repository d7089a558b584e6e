package dev.asyncstate.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableIntStateOf
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import dev.asyncstate.CachePolicy
import dev.asyncstate.Concurrency
import dev.asyncstate.Signal
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.flowSource
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.IOException
import java.time.Duration
import kotlin.random.Random

class RandomScreenTest {
    @Test
    fun `a keyed screen shows only its own key, settles, and leaves no collector`() = repeat(400) { seed ->
        onScreen { RandomVisit(seed, this).play() }
    }
}

private class RandomVisit(private val seed: Int, private val screen: Screen) {
    private val random = Random(seed)
    private val focus = Signal(true)
    private var key by mutableIntStateOf(1)
    private var enabled by mutableStateOf(true)
    private var present by mutableStateOf(true)
    private var failures = true
    private var collectors = 0
    private var retry: (() -> Unit)? = null
    private val streams = random.nextBoolean()
    private val chosen = listOf(gates(), displays(), caches(), extras()).map { it.random(random) }
    private val options: SourceBuilder<Int, String>.() -> Unit = {
        reloadOn(focus)
        chosen.forEach { it() }
    }
    private val shared = if (random.nextBoolean()) screen.scope.flowSource(options) { feed(it) } else null
    private var source = shared

    private fun gates() = choices(
        { debounce(millis(60)) },
        { throttle(millis(90)) },
        { throttleLatest(millis(90)) },
        { concurrency(Concurrency.drop()) },
        { concurrency(Concurrency.queue(1)) },
        { concurrency(Concurrency.parallel()) },
    )

    private fun displays() =
        choices({ skipPendingFor(millis(50)) }, { keepPendingFor(millis(70)) }, { neverShowPending() })

    private fun caches() = choices({
        cache()
    }, { cache(CachePolicy.builder<Int, String>().freshFor(millis(200)).staleWhileRevalidate().build()) })

    private fun extras() = choices({ clearDataOnRun() }, { timeout(millis(100)) })

    private fun choices(vararg some: SourceBuilder<Int, String>.() -> Unit) = some.toList() + {}

    private fun millis(count: Long) = Duration.ofMillis(count)

    private fun feed(key: Int) = flow {
        collectors++
        try {
            delay(random.nextLong(if (failures) 120 else 90))
            if (failures && random.nextInt(4) == 0) throw IOException("of$key")
            emit("of$key")
            if (streams) awaitCancellation()
        } finally {
            collectors--
        }
    }

    @Composable
    private fun Content() {
        val shown = shared?.also { RunEffect(it, key, enabled) }
            ?: rememberFlowSource(key, options, enabled) { feed(it) }
        source = shown
        Label("$key")
        Body(shown)
    }

    @Composable
    private fun Body(shown: Source<Int, String>) = StateBoundary(
        shown,
        failure = { error, again ->
            DisposableEffect(again) {
                retry = again
                onDispose { retry = null }
            }
            Label(if (error is IOException) "failed ${error.message}" else "failed")
        },
        fallback = { Label("waiting") },
    ) { Label(it) }

    private fun step() {
        when (random.nextInt(10)) {
            0 -> enabled = !enabled
            1 -> present = !present
            2, 3 -> if (enabled && present) retry?.invoke()
            4 -> listOf(false, true).forEach(focus::set)
            5 -> source?.invalidate()
            else -> key = random.nextInt(1, 4)
        }
        screen.play(random.nextInt(1, 8))
    }

    fun play() {
        screen.show { if (present) Content() }
        repeat(40) { step() }
        failures = false
        enabled = true
        present = true
        screen.play(60)
        retry?.invoke()
        screen.play(60)
        assertThat(screen.frames.last()).describedAs("seed $seed, ${source?.state}").isEqualTo("$key of$key")
        assertThat(screen.frames).describedAs("seed $seed")
            .allMatch { Regex("""|(\d) (waiting|failed|(failed )?of\1)""").matches(it) }
        screen.after { present = false }
        listOf(false, true).forEach(focus::set)
        screen.play(2)
        assertThat(listOf(collectors, source?.subscriberCount)).describedAs("seed $seed").containsOnly(0)
    }
}
