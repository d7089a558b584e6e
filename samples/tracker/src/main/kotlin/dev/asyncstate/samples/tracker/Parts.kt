package dev.asyncstate.samples.tracker

import androidx.compose.foundation.layout.Arrangement
import androidx.compose.foundation.layout.Box
import androidx.compose.foundation.layout.Row
import androidx.compose.foundation.layout.fillMaxWidth
import androidx.compose.foundation.layout.padding
import androidx.compose.foundation.shape.CircleShape
import androidx.compose.foundation.text.KeyboardActions
import androidx.compose.material.icons.Icons
import androidx.compose.material.icons.filled.Star
import androidx.compose.material3.Button
import androidx.compose.material3.CircularProgressIndicator
import androidx.compose.material3.Icon
import androidx.compose.material3.IconToggleButton
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.OutlinedTextField
import androidx.compose.material3.Surface
import androidx.compose.material3.Text
import androidx.compose.material3.TextButton
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.setValue
import androidx.compose.ui.Alignment
import androidx.compose.ui.Modifier
import androidx.compose.ui.graphics.Color
import androidx.compose.ui.platform.testTag
import androidx.compose.ui.unit.dp
import retrofit2.HttpException

/** The server's own words, if it sent any. */
val Throwable.reason: String
    get() = (this as? HttpException)?.response()?.errorBody()?.source()?.peek()?.readUtf8() ?: message ?: "No answer"

@Composable
fun Tag(text: String, color: Color = MaterialTheme.colorScheme.secondaryContainer) {
    Surface(shape = CircleShape, color = color) {
        Text(text, Modifier.padding(12.dp, 4.dp), style = MaterialTheme.typography.labelLarge)
    }
}

@Composable
fun Byline(issue: Issue) = Text(
    if (issue.isDraft) "from ${issue.author}" else "#${issue.id} from ${issue.author}",
    color = MaterialTheme.colorScheme.onSurfaceVariant,
    style = MaterialTheme.typography.bodySmall,
)

@Composable
fun Star(issue: Issue, onChange: (Boolean) -> Unit) = IconToggleButton(issue.starred, onChange) {
    val colors = MaterialTheme.colorScheme
    Icon(
        Icons.Default.Star,
        "Star ${issue.title}",
        tint = if (issue.starred) colors.tertiary else colors.outlineVariant,
    )
}

@Composable
fun TitleField(hint: String, action: String, onSubmit: (String) -> Unit) {
    var text by remember { mutableStateOf("") }
    val submit = {
        if (text.isNotBlank()) onSubmit(text.trim())
        text = ""
    }
    Row(Modifier, Arrangement.spacedBy(12.dp), Alignment.CenterVertically) {
        OutlinedTextField(
            value = text,
            onValueChange = { text = it },
            modifier = Modifier.weight(1f).testTag(action),
            placeholder = { Text(hint) },
            keyboardActions = KeyboardActions { submit() },
            singleLine = true,
            shape = MaterialTheme.shapes.medium,
        )
        Button(submit) { Text(action) }
    }
}

@Composable
fun Loading(online: Boolean) = Box(Modifier.fillMaxWidth().padding(16.dp), Alignment.Center) {
    if (online) CircularProgressIndicator() else Text("This loads when you are online.")
}

@Composable
fun Problem(error: Throwable, onRetry: () -> Unit) {
    Row(Modifier.padding(horizontal = 20.dp), verticalAlignment = Alignment.CenterVertically) {
        Text(error.reason, Modifier.weight(1f), MaterialTheme.colorScheme.error)
        TextButton(onRetry) { Text("Retry") }
    }
}
