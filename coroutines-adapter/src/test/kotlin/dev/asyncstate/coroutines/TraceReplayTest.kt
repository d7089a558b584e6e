@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.CachePolicy
import dev.asyncstate.SourceBuilder
import dev.asyncstate.traces.Playback
import dev.asyncstate.traces.Trace
import dev.asyncstate.traces.Traces
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.test.currentTime
import java.time.Duration
import kotlin.time.Duration.Companion.milliseconds

class TraceReplayTest :
    FunSpec({
        for (trace in Traces.recorded()) {
            timed("a suspend source does what was recorded in $trace") {
                val playback = Playback(trace) { currentTime }
                val scope = childScope()
                val uncaught = mutableListOf<Throwable>()
                scope.source<String, String>({ configure(trace).onUncaught { uncaught += it } }) { args ->
                    val reply = playback.call(args)
                    after(reply.latency, reply::get)
                }.use { source -> playback.play(source) { millis -> advanceTo(currentTime + millis) } }
                playback.verify()
                uncaught shouldBe emptyList()
                scope.childCount shouldBe 0
            }
        }
    })

private fun SourceBuilder<String, String>.configure(trace: Trace) = apply {
    for ((key, value) in trace.config) {
        when (key) {
            "debounce" -> debounce(value.milliseconds)
            "skipPending" -> skipPendingFor(value.milliseconds)
            "keepPending" -> keepPendingFor(value.milliseconds)
            "retries" -> retry(fixedRetry(value.toInt(), trace.config.getValue("backoff").milliseconds))
            "freshFor" -> cache(CachePolicy.builder<String, String>().freshFor(Duration.ofMillis(value)).build())
            "backoff" -> Unit
            else -> error("Unknown config key $key in $trace")
        }
    }
}
