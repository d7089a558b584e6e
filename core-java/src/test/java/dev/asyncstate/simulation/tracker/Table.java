package dev.asyncstate.simulation.tracker;

import static java.time.Duration.ofMillis;

import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.StreamContext;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** One process's way to the app's own database, as a source of truth. Its query reads once. */
final class Table<T> implements SourceOfTruth<String, T> {
  private final Play play;
  private final Client client;
  private final int latency;

  Table(Play play, Client client) {
    this.play = play;
    this.client = client;
    this.latency = play.has(Script.Option.SLOW_CACHE_DISK) ? 45 : 2;
  }

  @Override
  @SuppressWarnings("unchecked") // Arguments tell the sources apart.
  public void watch(StreamContext<String, T> query) {
    String key = query.getPayload().get(Client.USER) + query.getArgs();
    client.schedule(ofMillis(latency), () -> query.emit((T) play.table.get(key)));
  }

  @Override
  public CompletionStage<?> write(Key<String> key, T value) {
    play.demandWhole(value, "the table");
    // A log-out replaces the table, so a write that had begun goes to the old one.
    Map<String, Object> rows = play.table;
    CompletableFuture<Void> done = new CompletableFuture<>();
    client.schedule(
        ofMillis(latency),
        () -> {
          play.tell(() -> "  the table takes " + key.getArgs() + ": " + value);
          rows.put(key.getPayload().get(Client.USER) + key.getArgs(), value);
          done.complete(null);
        });
    return done;
  }
}
