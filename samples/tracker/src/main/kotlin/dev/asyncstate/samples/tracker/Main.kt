package dev.asyncstate.samples.tracker

import androidx.compose.runtime.LaunchedEffect
import androidx.compose.ui.unit.DpSize
import androidx.compose.ui.unit.dp
import androidx.compose.ui.window.Window
import androidx.compose.ui.window.application
import androidx.compose.ui.window.rememberWindowState
import java.awt.Dimension
import java.nio.file.Path
import kotlin.system.exitProcess

/** Starts the server on loopback, and shows the tracker until its window is closed. */
fun main() {
    TrackerServer().use { server ->
        App(server.url, Path.of("target", "tracker.db")).use { app ->
            application(exitProcessOnExit = false) {
                Window(::exitApplication, rememberWindowState(size = DpSize(1040.dp, 700.dp)), title = "Tracker") {
                    LaunchedEffect(window) { window.minimumSize = Dimension(960, 560) }
                    TrackerScreen(app)
                }
            }
        }
    }
    // OkHttp's idle threads would keep the process for a minute.
    exitProcess(0)
}
