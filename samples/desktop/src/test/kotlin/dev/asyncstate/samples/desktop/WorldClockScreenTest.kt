package dev.asyncstate.samples.desktop

import androidx.compose.ui.test.ComposeUiTest
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.SemanticsMatcher
import androidx.compose.ui.test.assertIsOff
import androidx.compose.ui.test.assertIsOn
import androidx.compose.ui.test.hasAnyAncestor
import androidx.compose.ui.test.hasScrollToIndexAction
import androidx.compose.ui.test.hasSetTextAction
import androidx.compose.ui.test.hasTestTag
import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.onNodeWithContentDescription
import androidx.compose.ui.test.onNodeWithText
import androidx.compose.ui.test.performClick
import androidx.compose.ui.test.performScrollToIndex
import androidx.compose.ui.test.performTextClearance
import androidx.compose.ui.test.performTextInput
import androidx.compose.ui.test.runComposeUiTest
import androidx.compose.ui.test.waitUntilAtLeastOneExists
import androidx.compose.ui.test.waitUntilDoesNotExist
import dev.asyncstate.samples.server.Endpoint
import dev.asyncstate.samples.server.ZonePage
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import java.time.Duration

@OptIn(ExperimentalTestApi::class)
class WorldClockScreenTest {
    private val app = RunningApp()
    private val controls = app.server.controls()

    @AfterEach
    fun stop() = app.close()

    @Test
    fun `typing shows results, and clearing brings back the list`() = onScreen {
        type("osl")
        awaitShown(hasText("Oslo"))
        onNodeWithText("Abidjan").assertDoesNotExist()

        type("x")
        awaitShown(hasText("No city matches."))

        onNode(hasSetTextAction()).performTextClearance()
        awaitShown(hasText("Abidjan"))
    }

    @Test
    fun `old results stay while a slow search is pending`() = onScreen {
        type("os")
        awaitShown(hasText("Buenos Aires"))

        controls.holdReplies()
        type("l")
        await { app.model.search.state.isPending }
        onAllNodes(hasText("Buenos Aires"))[0].assertExists()

        controls.releaseReplies()
        awaitGone(hasText("Buenos Aires"))
        onNodeWithText("Oslo").assertExists()
    }

    @Test
    fun `the clock polls, stands still while paused, and catches up on resume`() = onScreen {
        await { app.ticks.subscriptionCount.value == 1 }
        passSecond()
        awaitShown(hasText("10:09:37"))

        onNodeWithText("Pause").performClick()
        await { app.ticks.subscriptionCount.value == 0 }
        repeat(3) { passSecond() }
        onNodeWithText("Paused").assertExists()
        onNodeWithText("10:09:37").assertExists()

        onNodeWithText("Resume").performClick()
        awaitShown(hasText("10:09:40"))
        assertThat(app.requests(Endpoint.TIME)).isEqualTo(3)
    }

    @Test
    fun `clicking a favourite puts it on the clock`() = onScreen {
        onNode(tile("Tokyo")).performClick()
        awaitShown(hasText("19:09:36"))
    }

    @Test
    fun `a favourite shows before the server answers, and is saved`() = onScreen {
        controls.holdReplies()
        heart("Accra").performClick()
        awaitShown(tile("Accra"))
        heart("Accra").assertIsOn()
        assertThat(app.model.saveFavourite.state.isPending).isTrue()

        controls.releaseReplies()
        await { app.model.saveFavourite.state.isSuccess }
        onNode(tile("Accra")).assertExists()
        assertThat(savedCities()).contains("Accra")

        heart("Accra").performClick()
        awaitGone(tile("Accra"))
        await { "Accra" !in savedCities() }
    }

    @Test
    fun `a refused favourite rolls back alone, and says why`() = onScreen {
        controls.setFavouriteLimit(3)
        controls.holdReplies()
        heart("Accra").performClick()
        awaitShown(tile("Accra"))
        await { app.requests(Endpoint.ADD_FAVOURITE) == 4 }
        // A later click must not hide the earlier one's refusal.
        controls.setFavouriteLimit(4)
        heart("Abidjan").performClick()
        awaitShown(tile("Abidjan"))

        controls.releaseReplies()
        awaitShown(hasText("Could not save Accra. Too many favourites: the limit is 3"))
        await { app.model.saveFavourite.state.isSuccess }
        onNode(tile("Accra")).assertDoesNotExist()
        heart("Accra").assertIsOff()
        heart("Abidjan").assertIsOn()
    }

    @Test
    fun `scrolling to the end loads the next page`() = onScreen {
        assertThat(app.requests(Endpoint.PAGE)).isEqualTo(1)
        val next = firstCityOfSecondPage()

        scrollToEndOfFirstPage()
        awaitShown(hasText(next))
        assertThat(app.model.allZones.state.data?.pageCount).isEqualTo(2)
    }

    @Test
    fun `a failed page keeps the list, and retry loads it`() = onScreen {
        val next = firstCityOfSecondPage()
        flipOutage()
        scrollToEndOfFirstPage()
        awaitShown(hasText("Simulated failure 503"))

        flipOutage()
        scrollToEndOfFirstPage()
        onNodeWithText("Retry").performClick()
        awaitShown(hasText(next))
    }

    @Test
    fun `a failed search shows the error, and retry recovers`() = onScreen {
        flipOutage()
        type("oslo")
        awaitShown(hasText("Simulated failure 503"))

        flipOutage()
        onNodeWithText("Retry").performClick()
        awaitShown(hasText("Oslo"))
        onNodeWithText("Retry").assertDoesNotExist()
    }

    @Test
    fun `a failed poll keeps the last reading, and the next one recovers`() = onScreen {
        await { app.ticks.subscriptionCount.value == 1 }
        flipOutage()
        passSecond()
        awaitShown(hasText("No answer. Still trying"))
        onNodeWithText("10:09:36").assertExists()

        flipOutage()
        controls.holdReplies()
        passSecond()
        await { app.requests(Endpoint.TIME) == 3 }
        onNodeWithText("No answer. Still trying").assertExists()

        controls.releaseReplies()
        awaitShown(hasText("10:09:38"))
        onNodeWithText("Live").assertExists()
    }

    private fun onScreen(test: ComposeUiTest.() -> Unit) = runComposeUiTest {
        setContent { WorldClockScreen(app.model, controls::setOutage) }
        listOf(hasText("10:09:36"), hasText("Abidjan"), tile("Tokyo")).forEach { awaitShown(it) }
        test()
    }

    private fun passSecond() {
        app.now += Duration.ofSeconds(1)
        assertThat(app.ticks.tryEmit(Unit)).isTrue()
    }

    private fun savedCities() = app.api.favourites().join().map { it.city }

    private fun firstCityOfSecondPage() = app.api.page(ZonePage.FIRST, PAGE_SIZE + 1).join().zones.last().city

    private fun tile(city: String) = hasText(city) and hasAnyAncestor(hasTestTag("favourites"))

    private fun ComposeUiTest.heart(city: String) = onNodeWithContentDescription("Favourite $city")

    private fun ComposeUiTest.type(text: String) = onNode(hasSetTextAction()).performTextInput(text)

    private fun ComposeUiTest.flipOutage() = onNodeWithText("Make the server fail").performClick()

    private fun ComposeUiTest.scrollToEndOfFirstPage() =
        onNode(hasScrollToIndexAction()).performScrollToIndex(PAGE_SIZE)

    private fun ComposeUiTest.await(condition: () -> Boolean) = waitUntil(null, PATIENCE_MILLIS, condition)

    private fun ComposeUiTest.awaitShown(node: SemanticsMatcher) = waitUntilAtLeastOneExists(node, PATIENCE_MILLIS)

    private fun ComposeUiTest.awaitGone(node: SemanticsMatcher) = waitUntilDoesNotExist(node, PATIENCE_MILLIS)
}
