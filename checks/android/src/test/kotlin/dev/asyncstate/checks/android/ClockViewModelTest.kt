package dev.asyncstate.checks.android

import androidx.compose.runtime.AbstractApplier
import androidx.compose.runtime.Composable
import androidx.compose.runtime.Composition
import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.runtime.MonotonicFrameClock
import androidx.compose.runtime.Recomposer
import androidx.compose.runtime.snapshots.Snapshot
import androidx.lifecycle.Lifecycle
import androidx.lifecycle.ViewModelStore
import androidx.lifecycle.compose.LocalLifecycleOwner
import androidx.lifecycle.lifecycleScope
import androidx.lifecycle.repeatOnLifecycle
import androidx.lifecycle.viewModelScope
import dev.asyncstate.android.example.ClockApi
import dev.asyncstate.android.example.ClockViewModel
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.advanceTimeBy
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.resetMain
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.test.setMain
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import kotlin.time.Duration
import kotlin.time.Duration.Companion.hours
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

@OptIn(ExperimentalCoroutinesApi::class)
class ClockViewModelTest {
    private val api = OneSecondApi()
    private val store = ViewModelStore()

    @BeforeEach
    fun installMain() = Dispatchers.setMain(StandardTestDispatcher())

    @AfterEach
    fun removeMain() = Dispatchers.resetMain()

    @Test
    fun `clearing during a request fires onAbort and leaves nothing`() = withModel { model ->
        collecting(model.time)
        pass(500.milliseconds)
        assertThat(model.time.value.isPending).isTrue()

        store.clear()

        assertThat(api.messages).containsExactly("dropped Asia/Tokyo")
        assertThat(model.time.value.isAborted).isTrue()
        assertNothingIsLeft(model)
        assertThat(api.timeRequests).isEqualTo(1)
    }

    @Test
    fun `clearing between polls and within the grace period leaves nothing`() = withModel { model ->
        val screen = collecting(model.time)
        pass(33.seconds)
        screen.destroy()
        pass(1.seconds)

        store.clear()

        assertNothingIsLeft(model)
        assertThat(api.timeRequests).isEqualTo(2)
        assertThat(api.messages).isEmpty()
    }

    @Test
    fun `a rotation during or after a request makes no second one`() = withModel { model ->
        val first = collecting(model.zones)
        pass(200.milliseconds)
        first.destroy()
        pass(200.milliseconds)
        val second = collecting(model.zones)
        pass(10.seconds)
        second.destroy()
        pass(4999.milliseconds)
        collecting(model.zones)
        pass(1.hours)

        assertThat(api.zoneRequests).isEqualTo(1)
        assertThat(model.zones.value.data).containsExactly("Asia/Tokyo")
    }

    @Test
    fun `a return after the grace period makes a new request`() = withModel { model ->
        val screen = collecting(model.zones)
        pass(2.seconds)
        screen.stop()
        pass(5.seconds)
        screen.show()
        runCurrent()

        assertThat(api.zoneRequests).isEqualTo(2)
    }

    @Test
    fun `a rotation keeps the pace of polling`() = withModel { model ->
        val screen = collecting(model.time)
        pass(2.seconds)
        screen.destroy()
        pass(4.seconds)
        collecting(model.time)
        pass(24.seconds)
        assertThat(api.timeRequests).isEqualTo(1)

        pass(1.seconds)
        assertThat(api.timeRequests).isEqualTo(2)
    }

    @Test
    fun `with repeatOnLifecycle polling pauses while the screen is stopped`() = withModel { model ->
        assertPollingFollows(collecting(model.time))
    }

    @Test
    fun `with collectAsStateWithLifecycle polling pauses while the screen is stopped`() = withModel { model ->
        val screen = Screen().show()
        var shown = ""
        compose(screen) { ClockScreen(model) { shown = it } }
        assertThat(shown).isEqualTo("Loading")

        assertPollingFollows(screen)

        Snapshot.sendApplyNotifications()
        runCurrent()
        assertThat(shown).isEqualTo("time 4")
    }

    private fun TestScope.assertPollingFollows(screen: Screen) {
        pass(33.seconds)
        assertThat(api.timeRequests).isEqualTo(2)

        screen.stop()
        pass(1.hours)
        assertThat(api.timeRequests).isEqualTo(2)

        screen.show()
        runCurrent()
        assertThat(api.timeRequests).isEqualTo(3)
        pass(33.seconds)
        assertThat(api.timeRequests).isEqualTo(4)
    }

    private fun TestScope.assertNothingIsLeft(model: ClockViewModel) {
        runCurrent()
        val job = model.viewModelScope.coroutineContext.job
        assertThat(job.children.toList()).isEmpty()
        assertThat(job.isCompleted).isTrue()
        val clearedAt = currentTime
        advanceUntilIdle()
        assertThat(currentTime).describedAs("the time of the last timer").isEqualTo(clearedAt)
    }

    private fun withModel(test: TestScope.(ClockViewModel) -> Unit) = runTest {
        try {
            test(ClockViewModel(api).also { store.put("clock", it) })
        } finally {
            store.clear()
        }
    }

    private fun collecting(flow: StateFlow<*>) = Screen().show().apply {
        lifecycleScope.launch { repeatOnLifecycle(Lifecycle.State.STARTED) { flow.collect { } } }
    }

    private fun TestScope.pass(time: Duration) {
        advanceTimeBy(time)
        runCurrent()
    }

    private fun TestScope.compose(screen: Screen, content: @Composable () -> Unit) {
        val recomposer = Recomposer(backgroundScope.coroutineContext)
        backgroundScope.launch(InstantFrames) { recomposer.runRecomposeAndApplyChanges() }
        Composition(NoNodes(), recomposer).setContent {
            CompositionLocalProvider(LocalLifecycleOwner provides screen, content)
        }
    }

    private object InstantFrames : MonotonicFrameClock {
        override suspend fun <R> withFrameNanos(onFrame: (Long) -> R) = onFrame(0)
    }

    private class NoNodes : AbstractApplier<Unit>(Unit) {
        override fun insertTopDown(index: Int, instance: Unit) = Unit

        override fun insertBottomUp(index: Int, instance: Unit) = Unit

        override fun remove(index: Int, count: Int) = Unit

        override fun move(from: Int, to: Int, count: Int) = Unit

        override fun onClear() = Unit
    }

    private class OneSecondApi : ClockApi {
        val messages = mutableListOf<String>()
        var zoneRequests = 0
        var timeRequests = 0

        override suspend fun zones(): List<String> {
            zoneRequests++
            delay(1.seconds)
            return listOf("Asia/Tokyo")
        }

        override suspend fun time(zone: String): String {
            val number = ++timeRequests
            delay(1.seconds)
            return "time $number"
        }

        override fun log(message: String) {
            messages += message
        }
    }
}
