package dev.asyncstate;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How much work a {@link Registry} has under way, for a global spinner or progress bar. Immutable.
 */
public final class RunActivity {

  private final int runCount;
  private final double progress;

  RunActivity(int runCount, double progress) {
    this.runCount = runCount;
    this.progress = progress;
  }

  /** Returns how many runs have started and have no outcome yet. */
  public int getRunCount() {
    return runCount;
  }

  /**
   * Returns the mean progress, from 0 to 1, of all runs since the registry was last idle. One that
   * has ended counts as 1, and one that reports nothing as 0. When idle it is 1.
   */
  public double getProgress() {
    return progress;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RunActivity that
        && runCount == that.runCount
        && Double.compare(progress, that.progress) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(runCount, progress);
  }

  @Override
  public String toString() {
    return "RunActivity(runCount=" + runCount + ", progress=" + progress + ")";
  }
}
