package dev.asyncstate.samples.tracker

import dev.asyncstate.Page
import dev.asyncstate.Signal
import dev.asyncstate.SourceBuilder
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.freshFor
import dev.asyncstate.coroutines.mutation
import dev.asyncstate.coroutines.outbox
import dev.asyncstate.coroutines.pagedSource
import dev.asyncstate.coroutines.source
import dev.asyncstate.serialization.outbox
import dev.asyncstate.serialization.storage
import dev.asyncstate.sqlite.SqliteDatabase
import dev.asyncstate.storage.Storage
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.future.await
import retrofit2.HttpException
import kotlin.time.Duration.Companion.seconds

/** The whole data layer: what is read, what is written, and where each write shows. */
class Repository(scope: CoroutineScope, api: Api, database: SqliteDatabase) : AutoCloseable {
    val online = Signal(true)

    val lists = scope.pagedSource<Filter, Int, Issue>(
        firstCursor = Int.MAX_VALUE,
        identity = Issue::id,
        options = { offlineFirst(database.storage("lists")) },
    ) { filter, before -> api.page(payload.account, filter, before).let { Page(it.issues, it.next) } }

    val details = scope.source<String, Issue>({ offlineFirst(database.storage("details")) }) { id ->
        api.issue(payload.account, id)
    }

    val unread = scope.source<Int>({ waitWhileOffline(online) }) { api.unread(payload.account) }

    val outbox = scope.outbox(database.storage("outbox")) {
        waitWhileOffline(online)
        permanentIf { it is HttpException && it.code() in 400..499 }
    }

    val edit = scope.mutation<Edit, Issue>({
        optimistic(details, Edit::id, Edit::applyTo)
        optimistic(lists) { edit, pages -> pages.map(edit::applyTo) }
        outbox(outbox, "edit")
    }) { api.edit(it.account, idempotencyKey, it) }

    val create = scope.mutation<Issue, Issue>({
        optimistic(lists, { Filter.Open }, { draft, pages -> pages.prepend(draft) }) { _, real, pages ->
            pages.prepend(real)
        }
        rewrites(edit) { draft, real, edit -> if (edit.id == draft.id) edit.copy(id = real.id) else edit }
        outbox(outbox, "create")
    }) { api.create(it.author, idempotencyKey, it) }

    private val sources = listOf(lists, details, unread)

    /** Turns to this account's data and writes. Those of the others stay stored. */
    suspend fun logIn(account: String) {
        sources.forEach { it.mergePayload(mapOf("account" to account)) }
        outbox.start(account).await()
    }

    /** Blocks until everything is stored. */
    override fun close() {
        outbox.close()
        sources.forEach { it.close() }
    }

    private val Map<String, Any>.account get() = getValue("account") as String

    private inline fun <reified A, reified T> SourceBuilder<A, T>.offlineFirst(disk: Storage) {
        waitWhileOffline(online)
        reloadOn(online)
        cache {
            freshFor(5.seconds)
            staleWhileRevalidate()
            storage(disk)
        }
    }
}
