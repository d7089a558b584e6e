package dev.asyncstate.compose

import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Registry
import dev.asyncstate.SourceBuilder
import dev.asyncstate.SourceKey
import dev.asyncstate.coroutines.debounce
import dev.asyncstate.coroutines.mutation
import dev.asyncstate.coroutines.register
import dev.asyncstate.coroutines.registerPaged
import kotlinx.coroutines.delay
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import kotlin.time.Duration.Companion.milliseconds

class UserSwitchTest {
    private val registry = Registry.builder().build().apply { switchUser("ann") }

    private fun Screen.inbox(options: SourceBuilder<String, String>.() -> Unit = {}) =
        registry.register(SourceKey.of("inbox"), scope, options) { folder ->
            delay(100)
            "$runUser $folder"
        }

    @ParameterizedTest
    @ValueSource(booleans = [false, true])
    fun `a boundary that keeps previous data does not keep the last user's`(logsOut: Boolean) = onScreen {
        val inbox = inbox()
        show {
            RunEffect(inbox, "a")
            StateBoundary(inbox, keepPreviousData = true, fallback = { Label("none") }) { Label(it) }
        }
        play()
        if (logsOut) assertThat(after { registry.clear() }).containsExactly("none")
        assertThat(after { registry.switchUser("bob") }).containsExactly("none", "bob a")
    }

    @ParameterizedTest
    @ValueSource(booleans = [false, true])
    fun `a key that was still debounced loads for the next user`(logsOut: Boolean) = onScreen {
        val inbox = inbox { debounce(100.milliseconds) }
        var folder by mutableStateOf("a")
        show {
            RunEffect(inbox, folder)
            StateBoundary(inbox, fallback = { Label("none") }) { Label(it) }
        }
        play()
        folder = "b"
        play(2)
        if (logsOut) after { registry.clear() }
        assertThat(after { registry.switchUser("bob") }).containsExactly("none", "bob b")
    }

    @Test
    fun `a disabled effect's last key does not show for the next user`() = onScreen {
        val inbox = inbox()
        var folder by mutableStateOf("a")
        show {
            RunEffect(inbox, folder, enabled = folder.isNotEmpty())
            StateBoundary(inbox, fallback = { Label("none") }) { Label(it) }
        }
        play()
        after { registry.clear() }
        after { folder = "" }
        assertThat(after { registry.switchUser("bob") }).containsExactly("none")
    }

    @ParameterizedTest
    @ValueSource(booleans = [false, true])
    fun `the next user's list fills the screen too`(logsOut: Boolean) = onScreen {
        val lists = registry.registerPaged(SourceKey.of("lists"), scope, 0, { row: String -> row }) { _: Int, cursor ->
            delay(20)
            Page(listOf("$runUser$cursor"), cursor + 1)
        }
        val pager = Pager.over(lists.of(1))
        show {
            LoadNextEffect(pager, ahead = 1) { 1 }
            StateBoundary(pager) { Label(it.items.joinToString()) }
        }
        play()
        if (logsOut) assertThat(after { registry.clear() }).containsExactly("")
        assertThat(after { registry.switchUser("bob") }).endsWith("bob0, bob1, bob2, bob3").noneMatch { "ann" in it }
    }

    @Test
    fun `outcomes that a switch overtakes are not handled for the next user`() = onScreen {
        val inbox = inbox()
        val save = scope.mutation<String, String>({ registry(registry, "save") }) { "$runUser saved" }
        val toasts = mutableListOf<String?>()
        var isOpen by mutableStateOf(false)
        inbox.run("a")
        save.send("a")
        show {
            if (isOpen) {
                UngatedOutcomeEffect(inbox, "toast") { toasts += it.data }
                UngatedOutcomeEffect(save, "toast") { toasts += it.data }
            }
        }
        play()
        after {
            isOpen = true
            registry.switchUser("bob")
        }
        assertThat(toasts).isEmpty()
        after { registry.switchUser("ann") }
        assertThat(toasts).containsExactly("ann saved")
    }
}
