package dev.asyncstate.benchmarks;

import dev.asyncstate.Source;
import io.reactivex.rxjava3.subjects.BehaviorSubject;
import io.reactivex.rxjava3.subjects.Subject;

/** A value is written directly, or read. */
final class Writes {
  private Writes() {}

  static final class Ours extends Workload {
    private final Source<Void, Integer> source = Source.<Void, Integer>builder().build();

    Ours(int subscribers) {
      for (int i = 0; i < subscribers; i++) {
        source.subscribe(this::receive);
      }
    }

    @Override
    protected void step() {
      source.set(nextKey());
    }
  }

  static final class Rx extends Workload {
    private final Subject<Integer> subject = BehaviorSubject.createDefault(-1).toSerialized();

    Rx() {
      var unused = subject.subscribe(this::receive);
    }

    @Override
    protected void step() {
      subject.onNext(nextKey());
    }
  }

  static final class OurRead extends Workload {
    private final Source<Void, Integer> source = Source.<Void, Integer>builder().build();

    @Override
    protected void step() {
      receive(source.getState());
    }
  }

  static final class VolatileRead extends Workload {
    private volatile Object state = new Object();

    @Override
    protected void step() {
      receive(state);
    }
  }
}
