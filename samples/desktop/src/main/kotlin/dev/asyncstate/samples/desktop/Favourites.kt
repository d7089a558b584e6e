package dev.asyncstate.samples.desktop

import androidx.compose.foundation.layout.Arrangement
import androidx.compose.foundation.layout.Column
import androidx.compose.foundation.layout.Row
import androidx.compose.foundation.layout.fillMaxHeight
import androidx.compose.foundation.layout.height
import androidx.compose.foundation.layout.padding
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.Surface
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.ui.Alignment
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.testTag
import androidx.compose.ui.text.style.TextOverflow
import androidx.compose.ui.unit.dp
import dev.asyncstate.compose.StateBoundary
import dev.asyncstate.compose.collectAsState
import dev.asyncstate.samples.server.Zone
import java.time.OffsetDateTime
import java.time.temporal.ChronoUnit

/** A tile for each favourite, with its time at the clock's last reading. */
@Composable
fun Favourites(model: WorldClockViewModel) {
    // A selector, so that the tiles recompose once a minute and not with each poll.
    val now by model.clock.collectAsState { it.data?.time?.truncatedTo(ChronoUnit.MINUTES) }
    Row(Modifier.height(124.dp).testTag("favourites"), Arrangement.spacedBy(12.dp), Alignment.CenterVertically) {
        StateBoundary(
            model.favourites,
            failure = { error, retry -> Problem(error, retry) },
            fallback = { Loading() },
        ) { zones ->
            if (zones.isEmpty()) Text("Click a heart to keep a city here.")
            for (zone in zones) {
                val time = now?.withOffsetSameInstant(zone.utcOffset)
                Tile(zone, time, onClick = { model.show(zone) }, Modifier.weight(1f).fillMaxHeight())
            }
        }
    }
}

@Composable
private fun Tile(zone: Zone, time: OffsetDateTime?, onClick: () -> Unit, modifier: Modifier = Modifier) {
    Surface(onClick, modifier, shape = MaterialTheme.shapes.extraLarge) {
        Column(Modifier.padding(horizontal = 20.dp), Arrangement.Center) {
            Text(zone.city, overflow = TextOverflow.Ellipsis, maxLines = 1)
            Text(time?.format("HH:mm").orEmpty(), style = MaterialTheme.typography.headlineLarge)
            Text(
                zone.utcOffset.label,
                color = MaterialTheme.colorScheme.onSurfaceVariant,
                style = MaterialTheme.typography.bodySmall,
            )
        }
    }
}
