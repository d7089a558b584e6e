package dev.asyncstate.checks.android

import androidx.lifecycle.Lifecycle
import androidx.lifecycle.LifecycleOwner
import androidx.lifecycle.LifecycleRegistry

/** The lifecycle of one activity. A rotation destroys it and makes another. */
class Screen : LifecycleOwner {
    override val lifecycle = LifecycleRegistry.createUnsafe(this)

    fun show() = moveTo(Lifecycle.State.RESUMED)

    fun stop() = moveTo(Lifecycle.State.CREATED)

    fun destroy() = moveTo(Lifecycle.State.DESTROYED)

    private fun moveTo(state: Lifecycle.State) = apply { lifecycle.currentState = state }
}
