package dev.asyncstate.checks.manual

import dev.asyncstate.Page
import dev.asyncstate.Pager
import dev.asyncstate.Pages
import dev.asyncstate.Registry
import dev.asyncstate.Signal
import dev.asyncstate.Source
import dev.asyncstate.SourceKey
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.await
import dev.asyncstate.coroutines.awaitOutcome
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.cachePolicy
import dev.asyncstate.coroutines.freshFor
import dev.asyncstate.coroutines.mutation
import dev.asyncstate.coroutines.outbox
import dev.asyncstate.coroutines.outcomes
import dev.asyncstate.coroutines.pagedSource
import dev.asyncstate.coroutines.register
import dev.asyncstate.coroutines.registerPaged
import dev.asyncstate.coroutines.sourceFrom
import dev.asyncstate.serialization.outbox
import dev.asyncstate.serialization.storage
import dev.asyncstate.sqlite.SqliteDatabase
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.delay
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.serialization.Serializable
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import kotlin.time.Duration.Companion.seconds

@OptIn(ExperimentalCoroutinesApi::class)
class WalkthroughKotlinTest {
    @Serializable
    data class Issue(val id: String, val title: String)

    @Serializable
    data class Rename(val id: String, val title: String) {
        fun applyTo(issue: Issue) = if (issue.id == id) issue.copy(title = title) else issue
    }

    /** The server said no, and would say so again. */
    class Refused : Exception()

    interface Api {
        suspend fun issue(id: String): Issue
        suspend fun page(filter: String, cursor: Int): Page<Int, Issue>
        suspend fun rename(edit: Rename, idempotencyKey: String): Issue
    }

    class Repository(scope: CoroutineScope, apiFor: (String) -> Api, database: SqliteDatabase, online: Signal) {
        val registry = Registry.builder().defaults { it.waitWhileOffline(online).reloadOn(online) }.build()

        private val policy = cachePolicy {
            freshFor(30.seconds)
            staleWhileRevalidate()
        }

        val details = registry.register(
            SourceKey.of<String, Issue>("details"),
            scope,
            options = { cache(policy) { storage(database.storage("details")) } },
        ) { id -> apiFor(runUser).issue(id) }

        val lists = registry.registerPaged(
            SourceKey.of<String, Pages<Issue>>("lists"),
            scope,
            firstCursor = 0,
            identity = Issue::id,
            options = { cache(policy) { storage(database.storage("lists")) } },
        ) { filter, cursor -> apiFor(runUser).page(filter, cursor) }

        val outbox = scope.outbox(database.storage("outbox")) {
            waitWhileOffline(online)
            permanentIf { it is Refused }
        }

        val rename = scope.mutation<Rename, Issue>({
            optimistic(details, Rename::id, Rename::applyTo)
            optimistic(lists) { edit, pages -> pages.map(edit::applyTo) }
            registry(registry, "rename")
            outbox(outbox, "rename")
        }) { edit -> apiFor(runUser).rename(edit, idempotencyKey) }
    }

    /** One user's issues "7" and "8", a page each. A reply takes a second, and an empty title is refused. */
    class Server(seven: String) : Api {
        val titles = mutableMapOf("7" to seven, "8" to "Map")
        val calls = mutableListOf<String>()

        override suspend fun issue(id: String) = reply("issue $id") { find(id) }

        override suspend fun page(filter: String, cursor: Int): Page<Int, Issue> = reply("page $cursor") {
            if (cursor == 0) Page(listOf(find("7")), 1) else Page(listOf(find("8")), null)
        }

        override suspend fun rename(edit: Rename, idempotencyKey: String) = reply("rename ${edit.title}") {
            if (edit.title.isEmpty()) throw Refused()
            titles[edit.id] = edit.title
            find(edit.id)
        }

        private fun find(id: String) = Issue(id, requireNotNull(titles[id]) { "no issue $id" })

        private suspend fun <T> reply(call: String, answer: () -> T): T {
            calls += call
            delay(1.seconds)
            return answer()
        }
    }

    private val clock = Issue("7", "Clock")
    private val fixed = Issue("7", "Fix the clock")
    private val server = Server("Clock")
    private val api: Api = server
    private val bobs = Server("Bob's")
    private val apiFor = { user: String -> if (user == "ann") server else bobs }
    private val online = Signal(true)
    private val shown = mutableListOf<String?>()
    private var rows = emptyList<Issue>()
    private val warning = CompletableDeferred<Throwable>()
    private val TestScope.scope get() = backgroundScope

    @Test
    fun `a request shows its progress and its error`() = runTest {
        val details = scope.sourceFrom(api::issue)
        scope.launch {
            details.asStateFlow().collect { state ->
                render(state.match({ "Loading" }, { it.title }, { "Sorry: ${it.message}" }))
            }
        }
        details.run("7")
        delay(2.seconds)
        details.run("9")
        delay(2.seconds)

        assertThat(shown).containsExactly("Loading", "Clock", "Loading", "Sorry: no issue 9")
    }

    @Test
    fun `a list and a detail share a cache policy and show an edit together`() = runTest {
        val policy = cachePolicy {
            freshFor(30.seconds)
            staleWhileRevalidate()
        }
        val details = scope.sourceFrom(api::issue) { cache(policy) }
        val screen = scope.launch { details.of("7").asStateFlow().collect { render(it.data?.title) } }
        delay(2.seconds)
        screen.cancel()
        assertThat(shown).endsWith("Clock")
        assertThat(details.load("7").await()).isEqualTo(clock)
        assertThat(server.calls).containsExactly("issue 7")
        delay(30.seconds)
        details.of("7").subscribe {}.use {
            assertThat(details.of("7").state.run { isPending to data }).isEqualTo(true to clock)
        }

        details.clear()
        val lists = scope.pagedSource(0, Issue::id, options = { cache(policy) }) { filter: String, cursor ->
            api.page(filter, cursor)
        }
        val open = Pager.over(lists.of("open"))
        scope.launch { open.asStateFlow().collect { renderList(it.data?.items.orEmpty()) } }
        delay(2.seconds)
        open.loadNext().await()
        runCurrent()
        assertThat(rows.map { it.id }).containsExactly("7", "8")

        val detail = details.of("7").withPlaceholder(open) { id, pages -> pages.items.find { it.id == id } }
        detail.subscribe {}
        assertThat(detail.state.run { isPlaceholderData to data }).isEqualTo(true to clock)
        delay(2.seconds)

        val rename = scope.mutation<Rename, Issue>({
            optimistic(details, Rename::id, Rename::applyTo)
            optimistic(lists) { edit, pages -> pages.map(edit::applyTo) }
        }) { edit -> api.rename(edit, idempotencyKey) }

        rename.send(Rename("7", "Fix the clock")).onFailure { warn(it) }
        runCurrent()
        assertThat(listOf(rows.first(), detail.state.data)).containsOnly(fixed)
        assertThat(server.titles).containsEntry("7", "Clock")
        assertThat(rename.send(Rename("7", "")).awaitOutcome().error).isInstanceOf(Refused::class.java)
        runCurrent()
        assertThat(listOf(rows.first(), detail.state.data)).containsOnly(fixed)
    }

    @Test
    fun `an offline edit outlasts a restart and another user`(@TempDir directory: Path) = runTest {
        val file = directory.resolve("app.db")
        launchApp(file) { app ->
            assertThat(app.lists.of("open").awaitData().items).containsExactly(clock)
            app.details.load("7").await()
            online.set(false)
            app.rename.send(Rename("7", "Fix the clock"))
            app.rename.send(Rename("8", ""))
        }
        server.calls.clear()

        launchApp(file) { app ->
            assertThat(app.lists.of("open").awaitData().items).containsExactly(fixed)
            assertThat(app.details.of("7").awaitData()).isEqualTo(fixed)

            app.registry.switchUser("bob").await()
            online.set(true)
            assertThat(app.details.of("7").awaitData().title).isEqualTo("Bob's")
            assertThat(server.calls).isEmpty()

            app.registry.switchUser("ann").await()
            assertThat(warning.await()).isInstanceOf(Refused::class.java)
            assertThat(server.titles).containsEntry("7", "Fix the clock")
            assertThat(bobs.titles).containsEntry("7", "Bob's")
        }
    }

    private suspend fun TestScope.launchApp(file: Path, use: suspend (Repository) -> Unit) {
        val database = SqliteDatabase.open(file)
        val app = Repository(scope, apiFor, database, online)
        scope.launch { app.rename.outcomes("warnings").collect { outcome -> outcome.onFailure { warn(it) } } }
        app.registry.switchUser("ann").await()
        try {
            use(app)
        } finally {
            app.registry.close()
            database.close()
        }
    }

    private suspend fun <T : Any> Source<String, T>.awaitData() = checkNotNull(
        waitUntil {
            it.data != null
        }.await().data,
    )

    private fun render(text: String?) {
        shown += text
    }

    private fun renderList(items: List<Issue>) {
        rows = items
    }

    private fun warn(error: Throwable) {
        warning.complete(error)
    }
}
