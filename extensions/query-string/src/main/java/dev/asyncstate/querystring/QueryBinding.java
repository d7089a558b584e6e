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
    synchronized (location) {
      inState = source.getState().getArgs();
      follow();
      subscriptions.add(location.listen(this::follow));
      subscriptions.add(source.subscribe(this::observe));
      observe(source.getState());
      subscriptions.add(source.onClose(this));
    }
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
    synchronized (location) {
      if (closed) {
        return false;
      }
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
      follow();
      return true;
    }
  }

  private void follow() {
    synchronized (location) {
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
        source.run(args);
      }
    }
  }

  private void observe(AsyncState<A, ?> state) {
    A args = state.getArgs();
    synchronized (location) {
      if (closed || args == null) {
        return;
      }
      follow();
      boolean changed = !args.equals(inState);
      inState = args;
      // A run that the URL asked for may show late, and must not undo a newer navigation.
      int echo = awaited.indexOf(args);
      awaited.subList(0, echo + 1).clear();
      if (echo < 0 ? changed : awaited.isEmpty()) {
        write(args);
      }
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
    synchronized (location) {
      if (!closed) {
        closed = true;
        subscriptions.forEach(Subscription::close);
      }
    }
  }
}
