package dev.asyncstate.checks.android

import androidx.lifecycle.Lifecycle
import androidx.lifecycle.LifecycleEventObserver
import dev.asyncstate.Signal

fun focusSignal(lifecycle: Lifecycle): Signal {
    val focused = Signal(false)
    lifecycle.addObserver(
        LifecycleEventObserver { _, event -> focused.set(event.targetState.isAtLeast(Lifecycle.State.RESUMED)) },
    )
    return focused
}
