package dev.asyncstate.android

import android.os.Looper
import androidx.lifecycle.Lifecycle
import androidx.lifecycle.ViewModelStore
import androidx.lifecycle.lifecycleScope
import androidx.lifecycle.repeatOnLifecycle
import androidx.lifecycle.viewModelScope
import dev.asyncstate.android.example.ClockApi
import dev.asyncstate.android.example.ClockViewModel
import kotlinx.coroutines.delay
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import org.assertj.core.api.Assertions.assertThat
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.RobolectricTestRunner
import org.robolectric.Shadows.shadowOf
import java.time.Duration
import kotlin.time.Duration.Companion.seconds

@RunWith(RobolectricTestRunner::class)
class ClockOnTheLooperTest {
    private val looper = shadowOf(Looper.getMainLooper())
    private val calls = mutableListOf<String>()
    private val api = object : ClockApi {
        override suspend fun zones() = listOf("Asia/Tokyo")

        override suspend fun time(zone: String): String {
            calls += if (Looper.getMainLooper().isCurrentThread) "request" else "request off the main thread"
            delay(1.seconds)
            return "noon"
        }

        override fun log(message: String) {
            calls += message
        }
    }

    @Test
    fun `polling follows the screen, and clearing aborts and leaves nothing`() {
        val model = ClockViewModel(api)
        val store = ViewModelStore().apply { put("clock", model) }
        val screen = Screen().apply { show() }
        screen.lifecycleScope.launch { screen.repeatOnLifecycle(Lifecycle.State.STARTED) { model.time.collect { } } }
        looper.idleFor(Duration.ofSeconds(2))
        assertThat(model.time.value.data).isEqualTo("noon")

        screen.stop()
        looper.idleFor(Duration.ofHours(1))
        assertThat(calls).containsExactly("request")

        screen.show()
        looper.idle()
        store.clear()
        looper.idle()
        assertThat(calls).containsExactly("request", "request", "dropped Asia/Tokyo")
        assertThat(model.viewModelScope.coroutineContext.job.isCompleted).isTrue()
        assertThat(looper.nextScheduledTaskTime).isZero()
    }
}
