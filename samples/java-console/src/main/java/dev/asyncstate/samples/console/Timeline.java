package dev.asyncstate.samples.console;

import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Status;
import dev.asyncstate.samples.server.Zone;
import dev.asyncstate.samples.server.ZoneTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes one line for each state, and for each remark between them. */
final class Timeline {
  private final Consumer<String> out;

  Timeline(Consumer<String> out) {
    this.out = out;
  }

  /** Prints each line after the time since this call. */
  static Timeline onConsole() {
    long start = System.nanoTime();
    return new Timeline(
        line -> System.out.printf("%6d ms  %s%n", (System.nanoTime() - start) / 1_000_000, line));
  }

  static String clockFace(ZoneTime reading) {
    return DateTimeFormatter.ofPattern("HH:mm:ss.S", Locale.ROOT).format(reading.time());
  }

  static String cities(List<Zone> zones) {
    return zones.isEmpty()
        ? "none"
        : zones.stream().map(Zone::city).collect(Collectors.joining(", "));
  }

  void note(String remark) {
    out.accept("- " + remark);
  }

  <A extends @Nullable Object, T> void watch(
      LiveState<AsyncState<A, T>> source, Function<T, String> describe) {
    source.subscribe(state -> out.accept(line(state.map(describe))));
  }

  /** Waits until a watched source shows the status, and its line has been written. */
  void await(LiveState<? extends AsyncState<?, ?>> source, Status status) throws Exception {
    await(source, state -> state.getStatus() == status);
  }

  /** Like {@link #await(LiveState, Status)}, for the run with these arguments. */
  void await(LiveState<? extends AsyncState<String, ?>> source, Status status, String args)
      throws Exception {
    await(source, state -> state.getStatus() == status && args.equals(state.getArgs()));
  }

  private void await(
      LiveState<? extends AsyncState<?, ?>> source, Predicate<AsyncState<?, ?>> wanted)
      throws Exception {
    CompletableFuture<Object> shown = new CompletableFuture<>();
    try (var subscription =
        source.subscribe(
            state -> {
              if (wanted.test(state)) {
                shown.complete(state);
              }
            })) {
      await(shown);
    }
  }

  /** Waits for an event of the scene. */
  void await(CompletableFuture<?> event) throws Exception {
    event.get(Scene.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  private static String line(AsyncState<?, String> state) {
    String detail =
        state.match(
            initial -> "",
            pending -> pending.getAttempt() > 1 ? "attempt " + pending.getAttempt() : "",
            value -> value,
            error -> String.valueOf(error.getMessage()),
            aborted -> lowerCase(aborted.getReason()));
    if (!state.isSuccess() && state.getData() != null) {
      detail = (detail + " (keeps " + state.getData() + ")").strip();
    }
    String args = state.getArgs() instanceof String text ? '"' + text + "\" " : "";
    return "%-8s %s%s".formatted(lowerCase(state.getStatus()), args, detail).strip();
  }

  private static String lowerCase(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
