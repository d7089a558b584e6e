package dev.asyncstate.querystring;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a source's arguments and a location's query in step. Safe from any thread.
 *
 * @param <A> the arguments, which must have a meaningful {@code equals}
 */
public final class QueryBinding<A> implements AutoCloseable {
  private static final int MAX_AWAITED = 1_000;

  private final Source<A, ?> source;
  private final Location location;
  private final Function<Query, A> reader;
  private final BiFunction<Query, A, Query> writer;

  // All guarded by the location's monitor, so that bindings which share it lose no keys.
  private final List<Subscription> subscriptions = new ArrayList<>();
  private final List<A> awaited = new ArrayList<>();
  private @Nullable A inUrl;
  private @Nullable A inState;
  private boolean closed;

  /** Arguments from the URL that have yet to run. */
  private @Nullable A due;

  /** The one thread that may start runs, so that they start in the URL's order. */
  private @Nullable Thread runner;

  private QueryBinding(
      Source<A, ?> source,
      Location location,
      Function<Query, A> reader,
      BiFunction<Query, A, Query> writer) {
    this.source = Objects.requireNonNull(source, "source");
    this.location = Objects.requireNonNull(location, "location");
    this.reader = Objects.requireNonNull(reader, "reader");
    this.writer = Objects.requireNonNull(writer, "writer");
  }

  /**
   * Runs the source with the URL's arguments, now and whenever they change. Arguments of other runs
   * replace those in the URL. The binding is a subscriber, and closes with the source.
   */
  public static <A> QueryBinding<A> bind(
      Source<A, ?> source,
      Location location,
      Function<Query, A> reader,
      BiFunction<Query, A, Query> writer) {
    QueryBinding<A> binding = new QueryBinding<>(source, location, reader, writer);
    binding.start();
    return binding;
  }

  private void start() {
    LocationLock.run(
        location,
        () -> {
          inState = source.getState().getArgs();
          followLocked();
          subscriptions.add(location.listen(this::follow));
        });
    keep(source.subscribe(this::observe));
    observe(source.getState());
    keep(source.onClose(this));
  }

  private void keep(Subscription subscription) {
    LocationLock.run(
        location,
        () -> {
          if (closed) {
            LocationLock.later(subscription::close);
          } else {
            subscriptions.add(subscription);
          }
        });
  }

  /** Returns the arguments that the URL holds. */
  public A getArgs() {
    synchronized (location) {
      return reader.apply(Query.ofUrl(location.getUrl()));
    }
  }

  /** If the arguments differ from the URL's, adds a history entry, runs, and returns true. */
  public boolean push(A args) {
    return set(args, true);
  }

  /** Like {@link #push}, but overwrites the current history entry. */
  public boolean replace(A args) {
    return set(args, false);
  }

  private boolean set(A args, boolean push) {
    Objects.requireNonNull(args, "args");
    return LocationLock.test(location, () -> !closed && navigate(args, push));
  }

  private boolean navigate(A args, boolean push) {
    Query next = repaired(args);
    if (reader.apply(next).equals(getArgs())) {
      return false;
    }
    String url = next.applyTo(location.getUrl());
    if (push) {
      location.push(url);
    } else {
      location.replace(url);
    }
    followLocked();
    return true;
  }

  private void follow() {
    LocationLock.run(location, this::followLocked);
  }

  private void followLocked() {
    if (closed) {
      return;
    }
    A args = getArgs();
    boolean changed = !args.equals(inUrl);
    if (changed) {
      if (awaited.size() == MAX_AWAITED) {
        awaited.remove(0);
      }
      awaited.add(args);
    }
    write(args);
    // A listener of the location may have moved on meanwhile.
    if (changed && args.equals(inUrl)) {
      due = args;
      LocationLock.later(this::runDue);
    }
  }

  /** Call outside the lock. If another thread is starting a run, it starts this one next. */
  private void runDue() {
    boolean outermost;
    synchronized (location) {
      outermost = runner == null;
      if (!outermost && runner != Thread.currentThread()) {
        return;
      }
      runner = Thread.currentThread();
    }
    try {
      for (A args = takeDue(outermost); args != null; args = takeDue(outermost)) {
        source.run(args);
      }
    } catch (Throwable error) {
      synchronized (location) {
        runner = outermost ? null : runner;
      }
      throw error;
    }
  }

  private @Nullable A takeDue(boolean outermost) {
    synchronized (location) {
      A args = !closed && Objects.equals(due, inUrl) ? due : null;
      due = null;
      if (args == null && outermost) {
        runner = null;
      }
      return args;
    }
  }

  private void observe(AsyncState<A, ?> state) {
    A args = state.getArgs();
    if (args != null) {
      LocationLock.run(location, () -> observeLocked(args));
    }
  }

  private void observeLocked(A args) {
    if (closed) {
      return;
    }
    followLocked();
    boolean changed = !args.equals(inState);
    inState = args;
    // A run that the URL asked for may show late, and must not undo a newer navigation.
    int echo = awaited.indexOf(args);
    awaited.subList(0, echo + 1).clear();
    if (echo < 0 ? changed : awaited.isEmpty()) {
      write(args);
    }
  }

  private void write(A args) {
    Query next = repaired(args);
    String url = location.getUrl();
    inUrl = reader.apply(next);
    if (!next.equals(Query.ofUrl(url))) {
      location.replace(next.applyTo(url));
    }
  }

  private Query repaired(A args) {
    Query written = writer.apply(Query.ofUrl(location.getUrl()), args);
    return writer.apply(written, reader.apply(written));
  }

  /** Stops both directions. The source stays open, and later setters return false. */
  @Override
  public void close() {
    LocationLock.run(
        location,
        () -> {
          closed = true;
          subscriptions.forEach(subscription -> LocationLock.later(subscription::close));
          subscriptions.clear();
        });
  }
}
