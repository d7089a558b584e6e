package dev.asyncstate;

import java.util.ArrayList;
import java.util.List;

/** Adds producers and logs that tell when things happened. */
abstract class TimingFixture extends SourceFixture {

  /** Each call of a {@link #timed} producer, as "args@millis". */
  final List<String> starts = new ArrayList<>();

  /** Answers after 100 ms, or after as many as the arguments say, whether aborted or not. */
  final SourceBuilder<String, String> timed() {
    return builder()
        .async(
            context -> {
              calls.add(context);
              starts.add(stamp(context.getArgs()));
              String digits = context.getArgs().replaceAll("\\D", "");
              return after(digits.isEmpty() ? 100 : Long.parseLong(digits), () -> answer(context));
            });
  }

  final String stamp(String event) {
    return event + "@" + time.elapsed().toMillis();
  }

  final void advanceTo(long millis) {
    advance(millis - time.elapsed().toMillis());
  }

  /** Returns a live list of the states after the current one, each with its time. */
  final List<String> timeline(Source<String, String> source) {
    List<String> seen = new ArrayList<>();
    source.subscribe(state -> seen.add(stamp(describe(state))));
    seen.clear();
    return seen;
  }
}
