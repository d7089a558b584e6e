@file:OptIn(ExperimentalCoroutinesApi::class)

package dev.asyncstate.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.test.runCurrent

class CachedFlowTest :
    FunSpec({
        timed("returning to a key of a table shows its cached value, and then live ones") {
            val table = MutableStateFlow(1)
            val source = backgroundScope.flowSource<String, String>({ cache() }) { id -> table.map { "$id$it" } }
            source.run("a").await()
            source.run("b").await()

            source.run("a").outcome?.data shouldBe "a1"
            table.value = 2
            runCurrent()

            source.state.getOrThrow() shouldBe "a2"
            table.subscriptionCount.value shouldBe 1
        }

        timed("a flow goes on being cached after a confirmed write") {
            val table = MutableStateFlow("v1")
            val source = backgroundScope.flowSource<String, String>({ cache() }) { table }
            source.run("a").await()
            source.updateOptimistically(::mine) { delay(10) }
            source.cache().get("a") shouldBe "v1+mine"

            table.value = "v100"
            runCurrent()

            source.lane("other").run("a").outcome?.data shouldBe "v100"
        }

        timed("a suspend producer's cached value needs no second call") {
            val notes = Notes(this)
            for (id in listOf("a", "b", "a")) notes.source.run(id).await()
            advanceTo(1000)

            notes.calls shouldBe 2
        }

        timed("a cache's entries are a StateFlow") {
            val source = Notes(this).source
            val listed = async { source.cache().entries().asStateFlow().first { it.isNotEmpty() } }

            source.run("a")

            listed.await().map { it.args to it.value } shouldBe listOf("a" to "a:v1")
        }
    })
