package dev.asyncstate.coroutines

import dev.asyncstate.SourceBuilder
import kotlinx.coroutines.test.TestScope
import kotlin.time.Duration.Companion.hours

/** A server that reads as a call starts, and answers 100 ms later. */
class Notes(scope: TestScope, cached: Boolean = true, options: SourceBuilder<String, String>.() -> Unit = {}) {
    var text = "v1"
    var calls = 0
    val source = scope.backgroundScope.source<String, String>({
        if (cached) cache { freshFor(1.hours) }
        options()
    }) { id ->
        calls++
        val read = "$id:$text"
        after(100) { read }
    }
}

fun mine(text: String?) = text.orEmpty().removeSuffix("+mine") + "+mine"
