package dev.asyncstate.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.util.function.Consumer;

final class Fixtures {
  static final Codec<String> TEXT =
      new Codec<>() {
        @Override
        public byte[] encode(String value) {
          return value.getBytes(UTF_8);
        }

        @Override
        public String decode(byte[] bytes) {
          return new String(bytes, UTF_8);
        }
      };

  private Fixtures() {}

  static StoredEntry entry(String key, String value) {
    return new StoredEntry(key, value.getBytes(UTF_8), 1, 2);
  }

  static String text(Storage storage, String key) throws Exception {
    StoredEntry entry = storage.read(key);
    return entry == null ? null : TEXT.decode(entry.getValue());
  }

  static Source<Integer, String> restored(Storage storage, Consumer<Throwable> onUncaught) {
    Source<Integer, String> source =
        Source.<Integer, String>builder()
            .sync(context -> "produced")
            .onUncaught(onUncaught)
            .cache(CachePolicy.<Integer, String>builder().storage(storage, TEXT).build())
            .build();
    source.cache().restored().join();
    return source;
  }
}
