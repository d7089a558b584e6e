@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.compose

import androidx.compose.foundation.text.BasicText
import androidx.compose.runtime.Composable
import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.runComposeUiTest
import dev.asyncstate.Registry
import dev.asyncstate.SourceKey
import dev.asyncstate.coroutines.register
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test

class LocalRegistryTest {
    private val userKey = SourceKey.of<Unit, String>("user")

    private fun registryOf(name: String) = Registry.builder().build().apply {
        register(userKey) { it.initialValue(name) }
    }

    @Composable
    fun Greeting() {
        val user by LocalRegistry.current[userKey].collectAsState()
        BasicText("Hello, ${user.data}")
    }

    @Test
    fun `a subtree reads the nearest registry, and follows a change of it`() = runComposeUiTest {
        var registry by mutableStateOf(registryOf("Ada"))
        val guests = registryOf("guest")
        setContent {
            CompositionLocalProvider(LocalRegistry provides registry) { Greeting() }
            CompositionLocalProvider(LocalRegistry provides guests) { Greeting() }
        }
        assertTexts("Hello, Ada", "Hello, guest")
        act { registry = registryOf("Bob") }
        assertTexts("Hello, Bob", "Hello, guest")
    }

    @Test
    fun `a missing registry is named`() {
        assertThatThrownBy {
            runComposeUiTest { setContent { Greeting() } }
        }.hasMessageContaining("LocalRegistry provides")
    }
}
