package dev.asyncstate.compose

import androidx.compose.runtime.ProvidableCompositionLocal
import androidx.compose.runtime.staticCompositionLocalOf
import dev.asyncstate.Registry

/** The registry of a subtree, read as `LocalRegistry.current[key]`. Whoever provides it also closes it. */
public val LocalRegistry: ProvidableCompositionLocal<Registry> = staticCompositionLocalOf {
    error("No registry here: wrap this content in CompositionLocalProvider(LocalRegistry provides registry)")
}
