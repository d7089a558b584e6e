package dev.asyncstate.benchmarks;

import dev.asyncstate.Source;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.subjects.BehaviorSubject;
import io.reactivex.rxjava3.subjects.PublishSubject;
import io.reactivex.rxjava3.subjects.SingleSubject;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A run shows Pending. Then its reply arrives, or it is left for the next run to supersede. */
final class JavaRuns {
  private JavaRuns() {}

  /** What hand-written code would publish. */
  record Ui(String status, @Nullable Object args, @Nullable Object data, long time) {}

  static final class Ours extends Workload {
    private final boolean answered;
    private CompletableFuture<Integer> reply = new CompletableFuture<>();
    private final Source<Integer, Integer> source =
        Source.<Integer, Integer>builder().async(context -> reply).build();

    Ours(boolean answered) {
      this.answered = answered;
      source.subscribe(this::receive);
    }

    @Override
    protected void step() {
      Integer key = nextKey();
      reply = new CompletableFuture<>();
      source.run(key);
      if (answered) {
        reply.complete(key);
      }
    }
  }

  /** The least that any solution does: a lock, a clock read and a listener call per transition. */
  static final class Floor extends Workload {
    private final Consumer<Ui> listener = this::receive;
    private volatile Ui state = new Ui("initial", null, null, 0);

    @Override
    protected void step() {
      Integer key = nextKey();
      CompletableFuture<Integer> reply = new CompletableFuture<>();
      publish("pending", key, null);
      var unused = reply.thenAccept(value -> publish("success", key, value));
      reply.complete(key);
    }

    private void publish(String status, Integer args, @Nullable Integer value) {
      Ui next;
      synchronized (this) {
        next =
            new Ui(status, args, value == null ? state.data() : value, System.currentTimeMillis());
        state = next;
      }
      listener.accept(next);
    }
  }

  static final class Rx extends Workload {
    private final boolean answered;
    private final PublishSubject<Integer> calls = PublishSubject.create();
    private SingleSubject<Integer> reply = SingleSubject.create();

    Rx(boolean answered) {
      this.answered = answered;
      BehaviorSubject<Ui> state = BehaviorSubject.createDefault(new Ui("initial", null, null, 0));
      calls.switchMap(this::states).subscribe(state);
      var unused = state.subscribe(this::receive);
    }

    private Observable<Ui> states(Integer key) {
      return reply
          .toObservable()
          .map(value -> new Ui("success", key, value, 0))
          .onErrorReturn(error -> new Ui("failure", key, null, 0))
          .startWithItem(new Ui("pending", key, null, 0));
    }

    @Override
    protected void step() {
      Integer key = nextKey();
      reply = SingleSubject.create();
      calls.onNext(key);
      if (answered) {
        reply.onSuccess(key);
      }
    }
  }
}
