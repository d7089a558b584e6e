package dev.asyncstate;

import static java.time.Duration.ofSeconds;

import java.util.function.Consumer;

/** Adds a server whose answers tell which call made them. */
abstract class CacheFixture extends TimingFixture {

  /** Fresh for a second. */
  static CachePolicy.Builder<String, String> policy() {
    return CachePolicy.<String, String>builder().freshFor(ofSeconds(1));
  }

  /** Gives the arguments and the number of the call after the latency, aborted or not. */
  final SourceBuilder<String, String> numbered(long latency) {
    return builder()
        .async(
            context -> {
              calls.add(context);
              starts.add(stamp(context.getArgs()));
              String value = context.getArgs() + calls.size();
              return after(latency, () -> value.startsWith("bad") ? answer(context) : value);
            });
  }

  final SourceBuilder<String, String> cached() {
    return cached(policy());
  }

  final SourceBuilder<String, String> cached(CachePolicy.Builder<String, String> policy) {
    return numbered(100).cache(policy.build());
  }

  /** Runs each of the arguments to its outcome, 100 ms apiece. */
  final void runEach(Source<String, String> source, String... arguments) {
    for (String args : arguments) {
      source.run(args);
      advance(100);
    }
  }

  static <V> Consumer<V> ignore() {
    return unused -> {};
  }
}
