package dev.asyncstate.samples.desktop

import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import java.time.OffsetDateTime
import java.time.ZoneOffset
import java.time.format.DateTimeFormatter
import java.util.Locale

/** Ticks as each second begins. A plain interval would drift by the server's latency, and skip seconds. */
val everySecond: Flow<Unit> = flow {
    while (true) {
        delay(1000 - System.currentTimeMillis() % 1000)
        emit(Unit)
    }
}

fun OffsetDateTime.format(pattern: String): String = format(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH))

val ZoneOffset.label: String get() = if (this == ZoneOffset.UTC) "UTC" else "UTC$id"
