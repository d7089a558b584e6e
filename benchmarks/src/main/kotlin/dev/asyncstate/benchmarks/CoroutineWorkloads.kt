package dev.asyncstate.benchmarks

import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.source
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.SharingStarted
import kotlinx.coroutines.flow.stateIn
import kotlinx.coroutines.flow.transformLatest
import kotlinx.coroutines.launch

/** What hand-written code would publish. */
data class Ui(val status: String, val args: Int? = null, val value: Any? = null)

/** Work in a scope like a ViewModel's, with no thread hop. */
abstract class ScopedWorkload : Workload() {
    protected val scope = CoroutineScope(SupervisorJob() + Dispatchers.Unconfined)

    protected fun collect(states: Flow<Any?>) {
        scope.launch { states.collect { receive(it) } }
    }
}

/** A run shows Pending. Then its reply arrives, or it is left for the next run to supersede. */
abstract class SuspendRuns(private val answered: Boolean) : ScopedWorkload() {
    protected var reply = CompletableDeferred<Int>()

    protected abstract fun run(key: Int)

    override fun step() {
        val key = nextKey()
        reply = CompletableDeferred()
        run(key)
        if (answered) reply.complete(key)
    }
}

class OurSuspendRuns(answered: Boolean) : SuspendRuns(answered) {
    private val source = scope.source<Int, Int> { reply.await() }

    init {
        collect(source.asStateFlow())
    }

    override fun run(key: Int) {
        source.run(key)
    }
}

class HandWrittenRuns(answered: Boolean) : SuspendRuns(answered) {
    private val state = MutableStateFlow(Ui("initial"))
    private var job: Job? = null

    init {
        collect(state)
    }

    override fun run(key: Int) {
        job?.cancel()
        job = scope.launch {
            state.value = Ui("pending", key)
            state.value = try {
                Ui("success", key, reply.await())
            } catch (cancelled: CancellationException) {
                throw cancelled
            } catch (error: Exception) {
                Ui("failure", key, error)
            }
        }
    }
}

@OptIn(ExperimentalCoroutinesApi::class)
class TransformLatestRuns : SuspendRuns(answered = true) {
    private val calls = MutableSharedFlow<Int>(extraBufferCapacity = 1)

    init {
        val states = calls.transformLatest { key ->
            emit(Ui("pending", key))
            emit(Ui("success", key, reply.await()))
        }
        collect(states.stateIn(scope, SharingStarted.Eagerly, Ui("initial")))
    }

    override fun run(key: Int) {
        calls.tryEmit(key)
    }
}

class StateFlowWrites : ScopedWorkload() {
    private val state = MutableStateFlow(-1)

    init {
        collect(state)
    }

    override fun step() {
        state.value = nextKey()
    }
}
