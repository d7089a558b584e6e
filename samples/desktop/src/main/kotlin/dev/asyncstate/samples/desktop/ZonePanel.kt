package dev.asyncstate.samples.desktop

import androidx.compose.foundation.layout.Column
import androidx.compose.foundation.layout.fillMaxWidth
import androidx.compose.foundation.layout.padding
import androidx.compose.foundation.layout.size
import androidx.compose.foundation.lazy.LazyColumn
import androidx.compose.foundation.lazy.items
import androidx.compose.foundation.shape.CircleShape
import androidx.compose.material.icons.Icons
import androidx.compose.material.icons.filled.Search
import androidx.compose.material3.CircularProgressIndicator
import androidx.compose.material3.Icon
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.OutlinedTextField
import androidx.compose.material3.Surface
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.LaunchedEffect
import androidx.compose.runtime.getValue
import androidx.compose.runtime.key
import androidx.compose.ui.Modifier
import androidx.compose.ui.unit.dp
import dev.asyncstate.compose.collectAsState

/** A search box over its results, or over the list of all zones while there are none to show. */
@Composable
fun ZonePanel(model: WorldClockViewModel, modifier: Modifier = Modifier) {
    val search by model.search.collectAsState()
    Surface(modifier, MaterialTheme.shapes.extraLarge) {
        Column {
            OutlinedTextField(
                value = model.query,
                onValueChange = model::type,
                modifier = Modifier.fillMaxWidth().padding(16.dp),
                placeholder = { Text("Search for a city") },
                leadingIcon = { Icon(Icons.Default.Search, contentDescription = null) },
                trailingIcon = { if (search.isPending) CircularProgressIndicator(Modifier.size(20.dp)) },
                singleLine = true,
                shape = CircleShape,
            )
            // Pending keeps the data, so the old results stay until the new ones replace them, scrolled to the top.
            val found = search.data
            val error = search.error
            when {
                error != null -> Problem(error, onRetry = { model.search.refresh() })
                found == null -> AllZones(model)
                found.isEmpty() -> Text("No city matches.", Modifier.padding(horizontal = 24.dp))
                else -> key(found) { LazyColumn { items(found) { ZoneRow(model, it) } } }
            }
        }
    }
}

@Composable
private fun AllZones(model: WorldClockViewModel) {
    val state by model.allZones.collectAsState()
    val pages = state.data
    val error = state.error
    LazyColumn {
        items(pages?.items.orEmpty(), key = { it.id }) { ZoneRow(model, it) }
        if (error != null) {
            item { Problem(error, onRetry = { model.allZones.loadNext() }) }
        } else if (pages == null || pages.hasNext()) {
            // Composed only when scrolled into view. The pager drops the call if a page is already loading.
            item {
                LaunchedEffect(pages?.pageCount) { model.allZones.loadNext() }
                Loading()
            }
        }
    }
}
