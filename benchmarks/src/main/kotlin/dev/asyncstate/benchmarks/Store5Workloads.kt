package dev.asyncstate.benchmarks

import kotlinx.coroutines.launch
import org.mobilenativefoundation.store.store5.Fetcher
import org.mobilenativefoundation.store.store5.MemoryPolicy
import org.mobilenativefoundation.store.store5.StoreBuilder
import org.mobilenativefoundation.store.store5.impl.extensions.fresh
import org.mobilenativefoundation.store.store5.impl.extensions.get
import kotlin.coroutines.Continuation
import kotlin.coroutines.startCoroutine
import kotlin.time.Duration.Companion.hours

/** `fresh` gives only the value, so the caller makes the pending state. */
class Store5Runs : SuspendRuns(answered = true) {
    private val store = StoreBuilder.from(Fetcher.of<Int, Int> { reply.await() }).scope(scope).build()

    override fun run(key: Int) {
        receive(Ui("pending", key))
        scope.launch { receive(Ui("success", key, store.fresh(key))) }
    }
}

class Store5Hits(private val oneKey: Boolean) : ScopedWorkload() {
    private val store = StoreBuilder.from(Fetcher.of<Int, Int> { it })
        .cachePolicy(MemoryPolicy.builder<Int, Int>().setMaxSize(10_000).setExpireAfterWrite(1.hours).build())
        .scope(scope)
        .build()

    // A bare continuation, so that Store5 is not charged for a `launch` that a suspending caller would not need.
    private val caller = Continuation<Int>(scope.coroutineContext) { receive(it.getOrThrow()) }

    init {
        stepThroughKeys()
    }

    override fun step() {
        suspend { store.get(if (oneKey) 1 else nextKey()) }.startCoroutine(caller)
    }
}
