package dev.asyncstate.samples.desktop

import androidx.compose.ui.ImageComposeScene
import androidx.compose.ui.graphics.toArgb
import androidx.compose.ui.unit.Density
import dev.asyncstate.Source
import dev.asyncstate.coroutines.asStateFlow
import dev.asyncstate.coroutines.await
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import javax.imageio.ImageIO
import kotlin.io.path.writeBytes

/** Renders the README's picture, into a temporary folder unless the property `screenshot` names a file. */
class ScreenshotTest {
    @Test
    fun `the screen renders with no display`(@TempDir scratch: Path) {
        val file = System.getProperty("screenshot")?.let { Path.of("../..").resolve(it) } ?: scratch.resolve("a.png")
        RunningApp().use { app -> file.writeBytes(runBlocking(Dispatchers.Main) { render(app.model) }) }

        val picture = ImageIO.read(file.toFile())
        val middleRow = (0 until picture.width).map { x -> picture.getRGB(x, picture.height / 2) }
        assertThat(middleRow).contains(NightColors.primaryContainer.toArgb(), NightColors.surface.toArgb())
    }

    private suspend fun render(model: WorldClockViewModel): ByteArray {
        withTimeout(PATIENCE_MILLIS) {
            model.favourites.awaitSuccess()
            model.saveFavourite.run(
                FavouriteChange(model.search.run("santiago").await().first(), wanted = true),
            ).await()
            model.search.reset()
            model.type("san")
            model.search.awaitSuccess()
            model.clock.awaitSuccess()
        }
        val scene = ImageComposeScene(2080, 1280, Density(2f)) { WorldClockScreen(model, onOutage = {}) }
        try {
            return checkNotNull(scene.render().encodeToData()).bytes
        } finally {
            scene.close()
        }
    }

    private suspend fun Source<*, *>.awaitSuccess() = asStateFlow().first { it.isSuccess }
}
