package dev.asyncstate.samples.tracker

import dev.asyncstate.Page
import dev.asyncstate.Pages
import dev.asyncstate.Registry
import dev.asyncstate.Signal
import dev.asyncstate.SourceKey
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.cachePolicy
import dev.asyncstate.coroutines.freshFor
import dev.asyncstate.coroutines.mutation
import dev.asyncstate.coroutines.outbox
import dev.asyncstate.coroutines.register
import dev.asyncstate.coroutines.registerPaged
import dev.asyncstate.serialization.outbox
import dev.asyncstate.serialization.storage
import dev.asyncstate.sqlite.SqliteDatabase
import kotlinx.coroutines.CoroutineScope
import retrofit2.HttpException
import kotlin.time.Duration.Companion.seconds

/** The whole data layer: what is read, what is written, and where each write shows. */
class Repository(scope: CoroutineScope, api: Api, database: SqliteDatabase) {
    val online = Signal(true)

    /** Switches the user of all that follows, and closes it. */
    val registry = Registry.builder().defaults { it.waitWhileOffline(online).reloadOn(online) }.build()

    private val offlineFirst = cachePolicy {
        freshFor(5.seconds)
        staleWhileRevalidate()
    }

    val lists = registry.registerPaged(
        SourceKey.of<Filter, Pages<Issue>>("lists"),
        scope,
        firstCursor = Int.MAX_VALUE,
        identity = Issue::id,
        options = { cache(offlineFirst) { storage(database.storage("lists")) } },
    ) { filter, before -> api.page(runUser, filter, before).let { Page(it.issues, it.next) } }

    val details = registry.register(
        SourceKey.of<String, Issue>("details"),
        scope,
        options = { cache(offlineFirst) { storage(database.storage("details")) } },
    ) { id -> api.issue(runUser, id) }

    val unread = registry.register(SourceKey.of<Unit, Int>("unread"), scope) { api.unread(runUser) }

    val outbox = scope.outbox(database.storage("outbox")) {
        waitWhileOffline(online)
        permanentIf { it is HttpException && it.code() in 400..499 }
    }

    val edit = scope.mutation<Edit, Issue>({
        optimistic(details, Edit::id, Edit::applyTo)
        optimistic(lists) { edit, pages -> pages.map(edit::applyTo) }
        registry(registry, "edit")
        outbox(outbox, "edit")
    }) { api.edit(runUser, idempotencyKey, it) }

    val create = scope.mutation<Issue, Issue>({
        optimistic(lists, { Filter.Open }, { draft, pages -> pages.prepend(draft) }) { _, real, pages ->
            pages.prepend(real)
        }
        redirects(details, Issue::id, Issue::id)
        rewrites(edit) { draft, real, edit -> if (edit.id == draft.id) edit.copy(id = real.id) else edit }
        registry(registry, "create")
        outbox(outbox, "create")
    }) { api.create(runUser, idempotencyKey, it) }
}
