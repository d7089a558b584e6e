@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AsyncState
import io.kotest.core.spec.style.FunSpec
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.job
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.advanceTimeBy
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext
import java.lang.ref.WeakReference
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** Declares a test on virtual time. */
fun FunSpec.timed(name: String, body: suspend TestScope.() -> Unit) = test(name) { runTest(testBody = body) }

/** Returns a scope that a test can cancel, and that ends with the test. */
fun TestScope.childScope(context: CoroutineContext = EmptyCoroutineContext) =
    CoroutineScope(backgroundScope.coroutineContext + Job(backgroundScope.coroutineContext.job) + context)

/** Runs everything that is due up to and including the virtual [time]. */
fun TestScope.advanceTo(time: Long) {
    advanceTimeBy(time - currentTime)
    runCurrent()
}

val CoroutineScope.childCount get() = coroutineContext.job.children.count()

val AsyncState<*, *>?.abortReason get() = (this as? AsyncState.Aborted<*, *>)?.reason

/** Suspends until cancelled, and then runs [cleanUp], which may suspend. */
suspend fun untilCancelled(cleanUp: suspend () -> Unit): Nothing = try {
    awaitCancellation()
} finally {
    withContext(NonCancellable) { cleanUp() }
}

suspend fun <T> after(millis: Long, result: () -> T): T {
    delay(millis)
    return result()
}

@Suppress("ExplicitGarbageCollectionCall") // Reachability is what is tested.
fun WeakReference<*>.isCollected() = (1..20).any {
    System.gc()
    get() == null
}
