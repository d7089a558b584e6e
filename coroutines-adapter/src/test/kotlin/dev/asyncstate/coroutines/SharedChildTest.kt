@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.test.runCurrent

class SharedChildTest :
    FunSpec({
        for (cached in listOf(true, false)) {
            timed("parents share a child's call, which outlives one of them (cached: $cached)") {
                val notes = Notes(this, cached)
                val (leaving, staying) = List(2) {
                    backgroundScope.source<String, String> { id -> "with " + loadChild(notes.source, id).await() }
                        .run("a")
                }
                advanceTo(50)

                leaving.abort()

                staying.await() shouldBe "with a:v1"
                notes.calls shouldBe 1
            }
        }

        timed("a child's coroutine is cancelled with its last parent") {
            var cancelled = false
            val child = backgroundScope.source<String, String> { untilCancelled { cancelled = true } }
            val run = backgroundScope.source<String, String> { loadChild(child, it).await() }.run("a")
            runCurrent()

            run.abort()
            runCurrent()

            cancelled shouldBe true
        }
    })
