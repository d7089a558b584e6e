package dev.asyncstate.samples.desktop

import androidx.compose.foundation.Canvas
import androidx.compose.material3.MaterialTheme
import androidx.compose.runtime.Composable
import androidx.compose.ui.Modifier
import androidx.compose.ui.geometry.Offset
import androidx.compose.ui.graphics.Color
import androidx.compose.ui.graphics.StrokeCap
import androidx.compose.ui.graphics.drawscope.DrawScope
import androidx.compose.ui.graphics.drawscope.rotate
import java.time.LocalTime

/** An analogue clock face. */
@Composable
fun Dial(time: LocalTime, modifier: Modifier = Modifier) {
    val colors = MaterialTheme.colorScheme
    val seconds = time.toSecondOfDay().toFloat()
    Canvas(modifier) {
        drawCircle(colors.surface)
        repeat(60) { minute ->
            if (minute % 5 == 0) {
                spoke(minute / 60f, 0.82f..0.91f, 0.022f, colors.onSurface)
            } else {
                spoke(minute / 60f, 0.88f..0.91f, 0.01f, colors.outline)
            }
        }
        spoke(seconds / (12 * 3600), 0f..0.48f, 0.06f, colors.onSurface)
        spoke(seconds / 3600, 0f..0.72f, 0.04f, colors.onSurface)
        spoke(time.second / 60f, -0.16f..0.78f, 0.015f, colors.primary)
        drawCircle(colors.primary, size.minDimension / 40)
    }
}

/** Draws a line that points [turns] clockwise from twelve. [span] and [thickness] are fractions of the radius. */
private fun DrawScope.spoke(turns: Float, span: ClosedRange<Float>, thickness: Float, color: Color) {
    val radius = size.minDimension / 2
    val up = Offset(0f, -radius)
    rotate(turns * 360) {
        drawLine(color, center + up * span.start, center + up * span.endInclusive, thickness * radius, StrokeCap.Round)
    }
}
