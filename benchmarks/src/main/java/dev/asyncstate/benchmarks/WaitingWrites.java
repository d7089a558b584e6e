package dev.asyncstate.benchmarks;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Source;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * One write joins an outbox and the oldest is confirmed, so the same number always wait. All of
 * them change the key that a subscriber reads.
 */
final class WaitingWrites extends Workload {
  private static final int KEYS = 10;

  private final Mutation<Integer, Integer> raise;
  private CompletableFuture<Integer> reply = new CompletableFuture<>();
  private int sent;
  private int shown;

  WaitingWrites(int count, boolean inEveryKey) {
    Source<Integer, Integer> target =
        Source.<Integer, Integer>builder()
            .sync(context -> 0)
            .cache(CachePolicy.<Integer, Integer>builder().build())
            .build();
    for (int key = KEYS - 1; key >= 0; key--) {
      target.run(key);
    }
    target.subscribe(state -> shown = Objects.requireNonNull(state.getData()));
    Outbox outbox = Outbox.builder(new InMemory(), Runnable::run).build();
    Mutation.Builder<Integer, Integer> builder =
        Mutation.<Integer, Integer>builder()
            .async(
                context -> {
                  reply = new CompletableFuture<>();
                  return reply;
                })
            .outbox(outbox, "raise", new Numbers());
    raise =
        inEveryKey
            ? builder.optimistic(target, Integer::max).build()
            : builder.optimistic(target, number -> 0, Integer::max).build();
    raise.handleOutcomes("benchmark", Runnable::run, this::receive);
    outbox.start().join();
    while (sent < count) {
      raise.send(++sent);
    }
  }

  @Override
  protected void step() {
    raise.send(++sent);
    reply.complete(0);
    if (shown != sent) {
      throw new IllegalStateException("The target shows " + shown + " after write " + sent);
    }
  }

  private static final class Numbers implements Codec<Integer> {
    @Override
    public byte[] encode(Integer value) {
      return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
    }

    @Override
    public Integer decode(byte[] bytes) {
      return ByteBuffer.wrap(bytes).getInt();
    }
  }

  private static final class InMemory implements Storage {
    private final Map<String, StoredEntry> entries = new HashMap<>();

    @Override
    public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
      return new ArrayList<>(entries.values());
    }

    @Override
    public void write(StoredEntry entry) {
      entries.put(entry.getKey(), entry);
    }

    @Override
    public void delete(String key) {
      entries.remove(key);
    }

    @Override
    public void clear() {
      entries.clear();
    }
  }
}
