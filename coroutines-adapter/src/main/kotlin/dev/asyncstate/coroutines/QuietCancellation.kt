package dev.asyncstate.coroutines

import kotlinx.coroutines.CancellationException

/**
 * A routine cancellation, without the stack trace that would be most of its cost. Instances are not shared, because
 * `use` adds suppressed exceptions to them.
 */
internal class QuietCancellation(override val message: String) : CancellationException() {
    override fun fillInStackTrace(): Throwable = this
}
