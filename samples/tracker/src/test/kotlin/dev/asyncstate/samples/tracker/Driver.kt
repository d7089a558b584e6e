@file:OptIn(ExperimentalTestApi::class)

package dev.asyncstate.samples.tracker

import androidx.compose.runtime.CompositionLocalProvider
import androidx.compose.ui.platform.LocalDensity
import androidx.compose.ui.semantics.SemanticsActions
import androidx.compose.ui.test.ComposeUiTest
import androidx.compose.ui.test.DesktopComposeUiTest
import androidx.compose.ui.test.ExperimentalTestApi
import androidx.compose.ui.test.SemanticsMatcher
import androidx.compose.ui.test.hasAnyAncestor
import androidx.compose.ui.test.hasContentDescription
import androidx.compose.ui.test.hasTestTag
import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.performSemanticsAction
import androidx.compose.ui.test.runDesktopComposeUiTest
import androidx.compose.ui.test.waitUntilAtLeastOneExists
import androidx.compose.ui.test.waitUntilDoesNotExist
import androidx.compose.ui.text.AnnotatedString
import androidx.compose.ui.unit.Density
import java.nio.file.Path
import kotlin.time.Duration.Companion.milliseconds

const val PATIENCE_MILLIS = 60_000L
const val NEWEST = "Settings is slow to open"

/** Runs the app from its start to its end, so that a second call with the same [folder] is a restart. */
fun TrackerServer.onScreen(folder: Path, scale: Int = 1, test: DesktopComposeUiTest.() -> Unit) =
    App(url, folder.resolve("tracker.db"), pollEvery = 200.milliseconds).use { app ->
        runDesktopComposeUiTest(1040 * scale, 632 * scale) {
            setContent {
                CompositionLocalProvider(LocalDensity provides Density(scale.toFloat())) { TrackerScreen(app) }
            }
            test()
        }
    }

fun inList(node: SemanticsMatcher) = node and hasAnyAncestor(hasTestTag("list"))

fun inDetail(node: SemanticsMatcher) = node and hasAnyAncestor(hasTestTag("detail"))

fun row(title: String) = inList(hasText(title))

fun star(title: String) = hasContentDescription("Star $title")

fun ComposeUiTest.awaitShown(node: SemanticsMatcher) = waitUntilAtLeastOneExists(node, PATIENCE_MILLIS)

fun ComposeUiTest.awaitGone(node: SemanticsMatcher) = waitUntilDoesNotExist(node, PATIENCE_MILLIS)

fun ComposeUiTest.click(node: SemanticsMatcher) {
    awaitShown(node)
    onNode(node).performSemanticsAction(SemanticsActions.OnClick)
}

fun ComposeUiTest.click(text: String) = click(hasText(text))

fun ComposeUiTest.logIn(account: String) {
    click("Log in as $account")
    awaitShown(row(NEWEST))
}

fun ComposeUiTest.open(title: String) {
    click(row(title))
    awaitShown(inDetail(hasText(title)))
}

fun ComposeUiTest.submit(action: String, title: String) {
    onNode(hasTestTag(action)).performSemanticsAction(SemanticsActions.SetText) { it(AnnotatedString(title)) }
    click(action)
}
