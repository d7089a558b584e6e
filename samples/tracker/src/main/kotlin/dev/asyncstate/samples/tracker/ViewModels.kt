package dev.asyncstate.samples.tracker

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.setValue
import androidx.lifecycle.ViewModel
import androidx.lifecycle.ViewModelProvider
import androidx.lifecycle.ViewModelStore
import androidx.lifecycle.viewModelScope
import androidx.lifecycle.viewmodel.initializer
import androidx.lifecycle.viewmodel.viewModelFactory
import dev.asyncstate.Pager
import dev.asyncstate.coroutines.outcomes
import dev.asyncstate.coroutines.poll
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import java.util.UUID
import kotlin.time.Duration

class SessionViewModel(private val repository: Repository) : ViewModel() {
    val online = repository.online
    var account by mutableStateOf<String?>(null)
        private set

    fun logIn(name: String) {
        viewModelScope.launch {
            repository.registry.switchUser(name).await()
            account = name
        }
    }

    fun leave() {
        account = null
    }
}

class IssuesViewModel(private val repository: Repository, val account: String, pollEvery: Duration) : ViewModel() {
    private val pagers = Filter.entries.associateWith { Pager.over(repository.lists.of(it)).also(::addCloseable) }
    val unread = repository.unread.of(Unit).also { addCloseable(it.poll(pollEvery)) }
    val writes = repository.outbox.writes()
    var filter by mutableStateOf(Filter.Open)
    var selected by mutableStateOf<String?>(null)
    val pager get() = pagers.getValue(filter)

    init {
        // The mark in the list moves from a draft to the issue that the server made of it.
        viewModelScope.launch {
            repository.create.outcomes("selection").collect { outcome ->
                if (selected == outcome.args?.id) selected = outcome.data?.id.takeIf { outcome.isSuccess }
            }
        }
    }

    /** The row that was clicked stands in until the issue has loaded. */
    fun detail(id: String) =
        repository.details.of(id).withPlaceholder(pager) { _, pages -> pages.items.find { it.id == id } }

    fun reload(id: String) = repository.details.of(id).refresh()

    fun refresh() {
        if (repository.online.state) pager.refresh()
    }

    fun star(issue: Issue, on: Boolean) = repository.edit.send(Edit(issue.id, starred = on))

    fun rename(issue: Issue, title: String) = repository.edit.send(Edit(issue.id, title = title))

    fun create(title: String) {
        filter = Filter.Open
        repository.create.send(Issue(DRAFT + UUID.randomUUID(), title, account))
    }
}

/** A view model that is cleared when its screen leaves. On Android, a navigation entry would own the store. */
@Composable
inline fun <reified M : ViewModel> screenModel(crossinline create: () -> M): M {
    val store = remember { ViewModelStore() }
    DisposableEffect(store) { onDispose { store.clear() } }
    return remember { ViewModelProvider.create(store, viewModelFactory { initializer { create() } })[M::class] }
}
