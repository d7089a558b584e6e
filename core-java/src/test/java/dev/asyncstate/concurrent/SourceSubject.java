package dev.asyncstate.concurrent;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.StreamContext;
import dev.asyncstate.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jetbrains.lincheck.datastructures.Validate;

/** The operations of {@link SourceModel}, on a real source. */
public final class SourceSubject {
  private static final int NUMBERS = 4;

  private final Faults faults = new Faults();
  private final AtomicReferenceArray<StreamContext<Integer, Integer>> producers =
      new AtomicReferenceArray<>(NUMBERS);
  private final AtomicReferenceArray<Run<Integer, Integer>> runs =
      new AtomicReferenceArray<>(NUMBERS);
  private final Listener[] listeners = new Listener[NUMBERS];
  private final Source<Integer, Integer> source =
      Source.<Integer, Integer>builder().stream(
              context -> producers.set(context.getArgs(), context))
          .initialValue(0)
          .scheduler(new Ticks())
          .onUncaught(faults::add)
          .build();

  public void run(int run) {
    runs.set(run, source.run(run));
  }

  public void complete(int run) {
    StreamContext<Integer, Integer> producer = producers.get(run);
    if (producer != null) {
      producer.complete(run * 10);
    }
  }

  public void fail(int run) {
    StreamContext<Integer, Integer> producer = producers.get(run);
    if (producer != null) {
      producer.fail(new Exception("refused"));
    }
  }

  public void abort() {
    source.abort();
  }

  /** The run must have returned its handle. */
  public void abortRun(int run) {
    runs.get(run).abort();
  }

  public void set(int value) {
    source.set(value);
  }

  public void update(int digit) {
    source.update(data -> data * 10 + digit);
  }

  public void reset() {
    source.reset();
  }

  public void subscribe(int subscriber) {
    listeners[subscriber] = new Listener();
  }

  public void unsubscribe(int subscriber) {
    listeners[subscriber].subscription.close();
    listeners[subscriber].versionAtClose = source.getState().getVersion();
  }

  public void close() {
    source.close();
  }

  public String state() {
    return describe(source.getState());
  }

  public int subscribers() {
    return source.getSubscriberCount();
  }

  public String history() {
    Map<Integer, String> outcomes = new TreeMap<>();
    Map<Integer, List<String>> heard = new TreeMap<>();
    for (int i = 0; i < NUMBERS; i++) {
      if (runs.get(i) != null) {
        outcomes.put(i, outcome(runs.get(i).getOutcome()));
      }
      if (listeners[i] != null && listeners[i].versionAtClose == Long.MAX_VALUE) {
        heard.put(i, listeners[i].heard.stream().map(SourceSubject::describe).toList());
      }
    }
    return state() + ", outcomes " + outcomes + ", heard " + heard;
  }

  @Validate
  public void validate() {
    for (Listener listener : listeners) {
      if (listener != null
          && listener.heard.stream().anyMatch(s -> s.getVersion() > listener.versionAtClose)) {
        faults.add("A closed subscription got a later state");
      }
    }
    faults.assertNone();
  }

  private static String outcome(AsyncState<?, ?> outcome) {
    if (outcome instanceof AsyncState.Aborted<?, ?> aborted) {
      return aborted.getReason().name();
    }
    return outcome == null ? "none" : outcome.getStatus().name();
  }

  private static String describe(AsyncState<?, ?> state) {
    String head = "v" + state.getVersion() + " " + state.getStatus();
    return head + "(" + state.getArgs() + ") " + state.getData();
  }

  private final class Listener {
    final List<AsyncState<Integer, Integer>> heard = new ArrayList<>();
    final Subscription subscription =
        source.subscribe(new Watcher<AsyncState<Integer, Integer>>(faults, heard::add));
    long versionAtClose = Long.MAX_VALUE;
  }
}
