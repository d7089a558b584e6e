package dev.asyncstate.samples.kotlinconsole

import com.fasterxml.jackson.core.type.TypeReference
import dev.asyncstate.coroutines.awaitOutcome
import dev.asyncstate.coroutines.cache
import dev.asyncstate.coroutines.freshFor
import dev.asyncstate.coroutines.source
import dev.asyncstate.jackson.JacksonCodec
import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.storage.FileStorage
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.future.await
import java.nio.file.Path
import kotlin.io.path.createTempDirectory
import kotlin.time.Duration.Companion.minutes

/**
 * A cache on disk outlives its source, so the same search after a restart makes no request. The scene makes a
 * directory in [temporaryFiles], or else in the system's, and removes it when it ends.
 */
suspend fun Stage.restartScene(temporaryFiles: Path? = null) {
    val directory = createTempDirectory(temporaryFiles, "asyncstate-demo")
    try {
        startSearchAndQuit(directory)
        timeline.note("restarting: a new source over the same directory")
        startSearchAndQuit(directory)
        timeline.note("requests for both searches: ${server.traffic().requests(Endpoint.SEARCH)}")
    } finally {
        directory.toFile().deleteRecursively()
    }
}

private suspend fun Stage.startSearchAndQuit(directory: Path): Unit = coroutineScope {
    source<String, List<String>>({
        cache {
            freshFor(5.minutes)
            storage(FileStorage(directory), JacksonCodec.of(object : TypeReference<List<String>>() {}))
        }
    }) { text -> api.search(text).await().map { it.city } }.use { search ->
        search.cache().restored().await()
        timeline.watch(search) { it.joinToString() }

        search.run("lisb").awaitOutcome()
        search.cache().flush().await()
    }
}
