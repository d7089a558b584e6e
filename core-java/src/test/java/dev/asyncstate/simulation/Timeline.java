package dev.asyncstate.simulation;

import dev.asyncstate.AsyncState;
import java.util.Locale;

/** The story of a play, which is written only when a failure is replayed. */
public final class Timeline {
  private final StringBuilder text = new StringBuilder();

  public void add(long millis, String line) {
    text.append(String.format(Locale.ROOT, "%6d  %s%n", millis, line));
  }

  public static String describe(Object what) {
    if (what instanceof AsyncState<?, ?> state) {
      return state.getStatus()
          + "("
          + state.getArgs()
          + ") "
          + state.getData()
          + (state.isPreviousData() ? " as previous data" : "");
    }
    return String.valueOf(what);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
