package dev.asyncstate.samples.kotlinconsole

import dev.asyncstate.coroutines.awaitOutcome
import dev.asyncstate.coroutines.source
import dev.asyncstate.coroutines.updateOptimistically
import dev.asyncstate.samples.server.ServiceException
import dev.asyncstate.samples.server.Zone
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.future.await

/** A new favourite shows before the server answers, and goes again if the server refuses it. */
suspend fun Stage.favouritesScene(): Unit = coroutineScope {
    server.controls().setFavouriteLimit(1)
    val wanted = listOf("oslo", "lima").map { api.search(it).await().first() }
    source<Unit, List<Zone>> { api.favourites().await() }.use { favourites ->
        timeline.watch(favourites, ::cities)
        favourites.run(Unit).awaitOutcome()

        for (zone in wanted) {
            timeline.note("adding ${zone.city}, which shows at once")
            try {
                // Adds only if absent, because the change is applied again to whatever a reload brings.
                favourites.updateOptimistically({ zones -> (zones.orEmpty() + zone).distinct() }) {
                    api.addFavourite(zone.id).await()
                }
                timeline.note("saved")
            } catch (refusal: ServiceException) {
                timeline.note("rolled back. ${refusal.message}")
            }
        }
    }
}
