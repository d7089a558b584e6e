package dev.asyncstate;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Where a source's data lives, such as a table that the app also writes to. The source shows what
 * the query gives, and its producer's replies reach it only by being written here.
 *
 * <p>Both methods are called on whichever thread caused them, so blocking work belongs on an
 * executor.
 *
 * @param <A> the arguments of a run
 * @param <T> the source's value
 */
public interface SourceOfTruth<A extends @Nullable Object, T extends @Nullable Object> {
  /**
   * Opens the query for the context's arguments and payload. It must emit the current value, or
   * null if there is none, and then each change, until the context finishes. It is opened anew
   * after each write. If it fails, so do the runs that watch it.
   */
  void watch(StreamContext<A, @Nullable T> context) throws Exception;

  /**
   * Writes the value, and returns a stage that completes once a new query would give it. The writes
   * of one key come one at a time, in order.
   */
  CompletionStage<?> write(A args, Map<String, Object> payload, T value) throws Exception;
}
