package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.AsyncState
import dev.asyncstate.LiveState
import dev.asyncstate.samples.server.Zone
import dev.asyncstate.samples.server.ZoneTime
import java.time.format.DateTimeFormatter
import java.util.Locale
import kotlin.time.TimeSource

/** Writes one line for each state, and for each remark between them. */
class Timeline(private val out: (String) -> Unit) {
    fun note(remark: String) = out("- $remark")

    fun <A, T> watch(source: LiveState<AsyncState<A, T>>, describe: (T) -> String) {
        source.subscribe { state -> out(line(state.map(describe))) }
    }

    private fun line(state: AsyncState<*, String>): String {
        val detail = when (state) {
            is AsyncState.Initial -> null
            is AsyncState.Pending -> "attempt ${state.attempt}".takeIf { state.attempt > 1 }
            is AsyncState.Success -> state.data
            is AsyncState.Failure -> state.error.message
            is AsyncState.Aborted -> state.reason.name.lowercase()
        }
        val status = state.status.name.lowercase().padEnd(8)
        val kept = state.data?.takeUnless { state.isSuccess }?.let { "(keeps $it)" }
        return listOfNotNull(status, (state.args as? String)?.let { "\"$it\"" }, detail, kept).joinToString(" ").trim()
    }

    companion object {
        /** Prints each line after the time since this call. */
        fun onConsole(): Timeline {
            val start = TimeSource.Monotonic.markNow()
            return Timeline { line -> println("${start.elapsedNow().inWholeMilliseconds} ms".padStart(9) + "  $line") }
        }
    }
}

fun cities(zones: List<Zone>): String = zones.joinToString { it.city }.ifEmpty { "none" }

fun clockFace(reading: ZoneTime): String = DateTimeFormatter.ofPattern("HH:mm:ss.S", Locale.ROOT).format(reading.time)
