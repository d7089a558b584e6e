package dev.asyncstate.traces;

import static java.time.Duration.ofMillis;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.SourceBuilder;
import java.util.Map;

/** Turns a trace's {@code config} keys into options of the Java builder. */
public final class TraceOptions {
  /**
   * To support a key, add it here. An option sees the whole config, since some keys come in pairs.
   */
  private static final Map<String, Option> OPTIONS =
      Map.of(
          "debounce", (builder, millis, config) -> builder.debounce(ofMillis(millis)),
          "skipPending", (builder, millis, config) -> builder.skipPendingFor(ofMillis(millis)),
          "keepPending", (builder, millis, config) -> builder.keepPendingFor(ofMillis(millis)),
          "retries",
              (builder, count, config) ->
                  builder.retry(RetryPolicy.fixed((int) count, ofMillis(config.get("backoff")))),
          "freshFor",
              (builder, millis, config) ->
                  builder.cache(
                      CachePolicy.<String, String>builder().freshFor(ofMillis(millis)).build()),
          "backoff", (builder, millis, config) -> {});

  private TraceOptions() {}

  /** Configures the builder as the trace asks, or throws on a key that has no option. */
  public static void apply(Trace trace, SourceBuilder<String, String> builder) {
    trace
        .config()
        .forEach(
            (key, value) -> {
              Option option = OPTIONS.get(key);
              if (option == null) {
                throw new IllegalArgumentException(
                    "Unknown config key " + key + " in " + trace.name());
              }
              option.apply(builder, value, trace.config());
            });
  }

  private interface Option {
    void apply(SourceBuilder<String, String> builder, long value, Map<String, Long> config);
  }
}
