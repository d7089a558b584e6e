package dev.asyncstate.samples.desktop

import androidx.compose.runtime.LaunchedEffect
import androidx.compose.runtime.remember
import androidx.compose.ui.unit.DpSize
import androidx.compose.ui.unit.dp
import androidx.compose.ui.window.Window
import androidx.compose.ui.window.application
import androidx.compose.ui.window.rememberWindowState
import androidx.lifecycle.ViewModelProvider
import androidx.lifecycle.ViewModelStore
import androidx.lifecycle.viewmodel.initializer
import androidx.lifecycle.viewmodel.viewModelFactory
import dev.asyncstate.samples.server.WorldClockClient
import dev.asyncstate.samples.server.WorldClockServer
import kotlinx.coroutines.flow.Flow
import java.awt.Dimension
import java.time.Duration

/** Starts the sample server on loopback, and shows the world clock until its window is closed. */
fun main() = WorldClockServer.start().use { server ->
    val api = WorldClockClient(server.uri())
    addFirstFavourites(server.controls(), api)
    // Slow enough to see an optimistic write go first.
    server.controls().setLatency(Duration.ofMillis(200))

    // On Android the activity owns the store, and clears it when it finishes.
    val store = ViewModelStore()
    application {
        val model = remember { store.worldClock(api) }
        Window(
            onCloseRequest = {
                store.clear()
                exitApplication()
            },
            state = rememberWindowState(size = DpSize(1040.dp, 700.dp)),
            title = "World clock",
        ) {
            LaunchedEffect(window) { window.minimumSize = Dimension(900, 600) }
            WorldClockScreen(model, onOutage = server.controls()::setOutage)
        }
    }
}

/** Returns this store's view model, which is made on first use. */
fun ViewModelStore.worldClock(api: WorldClockClient, ticks: Flow<Unit> = everySecond): WorldClockViewModel {
    val factory = viewModelFactory { initializer { WorldClockViewModel(api, ticks) } }
    return ViewModelProvider.create(this, factory)[WorldClockViewModel::class]
}
