package dev.asyncstate.samples.desktop

import androidx.compose.material3.darkColorScheme
import androidx.compose.ui.graphics.Color

val NightColors = darkColorScheme(
    primary = Color(0xFFFFB86B),
    onPrimary = Color(0xFF452800),
    primaryContainer = Color(0xFF27346B),
    onPrimaryContainer = Color(0xFFEEF0FF),
    secondaryContainer = Color(0xFF414F92),
    onSecondaryContainer = Color(0xFFEEF0FF),
    background = Color(0xFF0E1222),
    onBackground = Color(0xFFE6E8F5),
    surface = Color(0xFF181E36),
    onSurface = Color(0xFFE6E8F5),
    onSurfaceVariant = Color(0xFFA5ACCC),
    surfaceContainerHighest = Color(0xFF232A48),
    outline = Color(0xFF6C7499),
)
