@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import dev.asyncstate.AbortReason
import dev.asyncstate.RunContext
import dev.asyncstate.Source
import dev.asyncstate.SourceBuilder
import dev.asyncstate.Status.FAILURE
import dev.asyncstate.Status.INITIAL
import dev.asyncstate.Status.PENDING
import dev.asyncstate.Status.SUCCESS
import dev.asyncstate.testing.StateRecorder
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.runCurrent
import java.io.IOException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionException
import java.util.concurrent.Executor

private typealias Work = (RunContext<String, String>) -> String

/**
 * A way to run the same [Work]. All but sync hand it to the test's dispatcher, so it happens at the next `runCurrent`.
 */
private enum class Kind(val install: SourceBuilder<String, String>.(CoroutineScope, Work) -> Unit) {
    SYNC({ _, work -> sync { work(it) } }),
    ASYNC({ scope, work -> async { CompletableFuture.supplyAsync({ work(it) }, scope.executor) } }),
    BLOCKING({ scope, work -> blocking(scope.executor) { work(it) } }),
    STREAM({ scope, work ->
        stream { context ->
            scope.launch { runCatching { context.emit(work(context)) }.fold({ context.complete() }, context::fail) }
        }
    }),
    SUSPEND({ scope, work -> suspending(scope) { work(this) } }),
    FLOW({ scope, work -> flow(scope) { flowOf(work(this)) } }),
}

private val CoroutineScope.executor get() = Executor { task -> launch { task.run() } }

/** One set of scenarios, replayed through every kind of producer. */
class ProducerKindsTest :
    FunSpec({
        for (kind in Kind.entries) {
            fun TestScope.sourceOf(work: Work) =
                Source.builder<String, String>().apply { kind.install(this, backgroundScope, work) }.build()
            val pending = if (kind == Kind.SYNC) emptyList() else listOf(PENDING)

            timed("$kind: a value is a success with the run's arguments") {
                val source = sourceOf { it.args.uppercase() }
                val recorder = StateRecorder.of(source)
                source.run("a").await() shouldBe "A"
                source.state.args shouldBe "a"
                recorder.statuses shouldBe listOf(INITIAL) + pending + SUCCESS
            }

            timed("$kind: an error is a failure, unwrapped, that keeps the data") {
                val error = IOException("down")
                val source = sourceOf { throw CompletionException(error) }
                source.set("old")
                source.run("a").awaitOutcome().error shouldBeSameInstanceAs error
                source.state.data shouldBe "old"
            }

            timed("$kind: a cancellation that nobody asked for is a failure") {
                sourceOf { throw CancellationException("elsewhere") }.run("a").awaitOutcome().status shouldBe FAILURE
            }

            timed("$kind: a refresh repeats the arguments, and sees the last success and the payload") {
                val source = sourceOf { "${it.args}/${it.lastSuccess?.data?.length}/${it.payload["k"]}" }
                source.run("a").await() shouldBe "a/null/null"
                source.mergePayload(mapOf("k" to "v"))
                source.refresh().await() shouldBe "a/11/v"
            }

            timed("$kind: only the finish hook fires when the attempt ends by itself") {
                val log = mutableListOf<String>()
                val source = sourceOf { context ->
                    context.onAbort { log += "abort" }
                    context.onFinish { log += "finish" }
                    "done"
                }
                source.run("a").await()
                source.close()
                log shouldBe listOf("finish")
            }

            for (cut in Cut.entries) {
                timed("$kind: $cut during the work fires the hook once, and discards the result") {
                    val reasons = mutableListOf<AbortReason?>()
                    lateinit var source: Source<String, String>
                    source = sourceOf { context ->
                        if (context.args == "old") {
                            context.onAbort { reasons += context.abortReason }
                            cut.action(source)
                        }
                        context.args
                    }
                    val recorder = StateRecorder.of(source)
                    val run = source.run("old")
                    runCurrent()
                    run.outcome.abortReason shouldBe cut.reason
                    reasons shouldBe listOf(cut.reason)
                    recorder.values shouldBe cut.shown
                    source.state.isPending shouldBe false
                }
            }
        }
    })

private enum class Cut(val reason: AbortReason, val shown: List<String>, val action: (Source<String, String>) -> Unit) {
    ABORT(AbortReason.REQUESTED, emptyList(), { it.abort() }),
    CLOSE(AbortReason.CLOSED, emptyList(), { it.close() }),
    RUN(AbortReason.SUPERSEDED, listOf("new"), { it.run("new") }),
    SET(AbortReason.SUPERSEDED, listOf("new"), { it.set("new") }),
}
