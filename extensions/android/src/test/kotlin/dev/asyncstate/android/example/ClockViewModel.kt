package dev.asyncstate.android.example

import androidx.lifecycle.ViewModel
import androidx.lifecycle.viewModelScope
import dev.asyncstate.Unobserved
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.poll
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.whenUnobserved
import kotlin.time.Duration.Companion.seconds

interface ClockApi {
    suspend fun zones(): List<String>

    suspend fun time(zone: String): String

    fun log(message: String)
}

class ClockViewModel(api: ClockApi) : ViewModel() {
    private val zoneList = viewModelScope.source<List<String>>({
        runOnSubscribe()
        whenUnobserved(5.seconds, Unobserved.ABORT)
    }) { api.zones() }

    private val clock = viewModelScope.source<String, String>({
        whenUnobserved(5.seconds, Unobserved.ABORT, Unobserved.PAUSE_POLLING)
    }) { zone ->
        onAbort { api.log("dropped $zone") }
        api.time(zone)
    }

    val zones = zoneList.asStateFlow()
    val time = clock.asStateFlow()

    init {
        clock.poll("Asia/Tokyo", 30.seconds)
    }
}
