package dev.asyncstate.samples.desktop

import androidx.compose.foundation.layout.Arrangement
import androidx.compose.foundation.layout.Column
import androidx.compose.foundation.layout.Row
import androidx.compose.foundation.layout.fillMaxHeight
import androidx.compose.foundation.layout.padding
import androidx.compose.foundation.layout.width
import androidx.compose.material3.FilledTonalButton
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.Surface
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.ui.Alignment
import androidx.compose.ui.Modifier
import androidx.compose.ui.unit.dp
import dev.asyncstate.compose.collectAsState

/** The polled clock. A failed poll keeps the last reading, and the next one tries again. */
@Composable
fun ClockCard(model: WorldClockViewModel, modifier: Modifier = Modifier) {
    val state by model.clock.collectAsState()
    val status = when {
        model.isPaused -> "Paused"
        state.isFailure -> "No answer. Still trying"
        else -> "Live"
    }

    Surface(modifier, MaterialTheme.shapes.extraLarge, MaterialTheme.colorScheme.primaryContainer) {
        val (zone, time) = state.data ?: return@Surface Loading()
        Row(Modifier.padding(32.dp), Arrangement.spacedBy(28.dp), Alignment.CenterVertically) {
            Dial(time.toLocalTime(), Modifier.weight(1f).fillMaxHeight())
            Column(Modifier.width(264.dp), Arrangement.spacedBy(4.dp)) {
                Text(status, color = MaterialTheme.colorScheme.primary, style = MaterialTheme.typography.labelLarge)
                Text(zone.city, style = MaterialTheme.typography.headlineLarge)
                Text(time.format("HH:mm:ss"), softWrap = false, style = MaterialTheme.typography.displayLarge)
                Text("${time.format("EEE d MMM")} · ${time.offset.label}")
                FilledTonalButton(model::pauseOrResume, Modifier.padding(top = 16.dp)) {
                    Text(if (model.isPaused) "Resume" else "Pause")
                }
            }
        }
    }
}
