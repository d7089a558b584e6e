package dev.asyncstate.checks.android

import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.lifecycle.compose.collectAsStateWithLifecycle
import dev.asyncstate.android.example.ClockViewModel

@Composable
fun ClockScreen(model: ClockViewModel, label: @Composable (String) -> Unit) {
    val time by model.time.collectAsStateWithLifecycle()
    label(time.data ?: "Loading")
}
