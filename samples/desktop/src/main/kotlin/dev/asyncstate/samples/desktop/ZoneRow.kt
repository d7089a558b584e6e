package dev.asyncstate.samples.desktop

import androidx.compose.foundation.clickable
import androidx.compose.foundation.layout.padding
import androidx.compose.material.icons.Icons
import androidx.compose.material.icons.filled.Favorite
import androidx.compose.material.icons.filled.FavoriteBorder
import androidx.compose.material3.Icon
import androidx.compose.material3.IconToggleButton
import androidx.compose.material3.ListItem
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.ui.Modifier
import androidx.compose.ui.unit.dp
import dev.asyncstate.compose.collectAsState
import dev.asyncstate.samples.server.Zone

/** A click on the row puts the zone on the clock, and one on its heart changes the favourites. */
@Composable
fun ZoneRow(model: WorldClockViewModel, zone: Zone) {
    val isFavourite by model.favourites.collectAsState { state -> state.data.orEmpty().any { it.id == zone.id } }
    ListItem(
        headlineContent = { Text(zone.city) },
        modifier = Modifier.clickable { model.show(zone) }.padding(start = 8.dp),
        supportingContent = { Text("${zone.region} · ${zone.utcOffset.label}") },
        trailingContent = {
            IconToggleButton(isFavourite, onCheckedChange = { model.setFavourite(zone, it) }) {
                Icon(
                    if (isFavourite) Icons.Default.Favorite else Icons.Default.FavoriteBorder,
                    "Favourite ${zone.city}",
                )
            }
        },
    )
}
