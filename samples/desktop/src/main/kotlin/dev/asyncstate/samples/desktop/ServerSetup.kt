package dev.asyncstate.samples.desktop

import dev.asyncstate.samples.server.Controls
import dev.asyncstate.samples.server.WorldClockClient

/** Leaves room for one more favourite, so that a refusal is two clicks away. */
fun addFirstFavourites(controls: Controls, api: WorldClockClient) {
    val zones = listOf("Europe/Lisbon", "America/New_York", "Asia/Tokyo")
    controls.setFavouriteLimit(zones.size + 1)
    zones.forEach { api.addFavourite(it).join() }
}

/** Makes the server answer every request with 503, or work again. */
fun Controls.setOutage(down: Boolean) = failNext(if (down) Int.MAX_VALUE else 0, 503)
