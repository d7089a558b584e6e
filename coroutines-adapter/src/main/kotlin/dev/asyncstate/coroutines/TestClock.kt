package dev.asyncstate.coroutines

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainCoroutineDispatcher
import java.util.function.LongSupplier
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext

/**
 * Returns the virtual clock, in milliseconds, that `delay` follows in [context], or null if time there is real.
 *
 * A dispatcher offers timers but no clock, so under `runTest` ages and timestamps would stand still while timers fire.
 * Only kotlinx-coroutines-test knows the virtual time, and applications must not need it at run time. Hence
 * reflection, over its public API alone.
 */
internal fun testClockOf(context: CoroutineContext): LongSupplier? = testLibrary?.clockOf(context)

private val testLibrary: TestLibrary? = try {
    TestLibrary()
} catch (_: ReflectiveOperationException) {
    null
}

private class TestLibrary {
    private val schedulerType = Class.forName("kotlinx.coroutines.test.TestCoroutineScheduler")
    private val dispatcherType = Class.forName("kotlinx.coroutines.test.TestDispatcher")
    private val getCurrentTime = schedulerType.getMethod("getCurrentTime")
    private val getScheduler = dispatcherType.getMethod("getScheduler")
    private val newDispatcher = Class.forName("kotlinx.coroutines.test.TestCoroutineDispatchersKt")
        .getMethod("StandardTestDispatcher", schedulerType, String::class.java)

    fun clockOf(context: CoroutineContext): LongSupplier? =
        schedulerOf(context)?.let { scheduler -> LongSupplier { getCurrentTime.invoke(scheduler) as Long } }

    private fun schedulerOf(context: CoroutineContext): Any? =
        when (val dispatcher = context[ContinuationInterceptor]) {
            null, Dispatchers.Default, Dispatchers.IO, Dispatchers.Unconfined -> null

            is MainCoroutineDispatcher -> schedulerOfMain()

            else -> if (dispatcherType.isInstance(dispatcher)) {
                getScheduler.invoke(dispatcher)
            } else {
                context.fold<Any?>(null) { found, element -> found ?: element.takeIf(schedulerType::isInstance) }
            }
        }

    /** New test dispatchers share a scheduler exactly when `setMain` has installed one. */
    private fun schedulerOfMain(): Any? {
        val (first, second) = List(2) { getScheduler.invoke(newDispatcher.invoke(null, null, null)) }
        return first.takeIf { it === second }
    }
}
