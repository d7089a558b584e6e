package dev.asyncstate.internal.writes;

import static java.time.Duration.ofHours;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.StorageFixture;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A server of words by key. A write is "key:word", and adds that word if it is absent. */
abstract class WritesFixture extends StorageFixture {
  final Map<String, String> server = new HashMap<>(Map.of("a", "A", "b", "B", "c", "C"));
  final List<String> sent = new ArrayList<>();
  final List<String> keys = new ArrayList<>();
  final List<CompletableFuture<String>> replies = new ArrayList<>();
  int reads;

  static String keyOf(String write) {
    return write.substring(0, write.indexOf(':'));
  }

  static String add(String write, String words) {
    String word = write.substring(write.indexOf(':') + 1);
    return words.contains(word) ? words : words + " " + word;
  }

  SourceBuilder<String, String> reading() {
    return builder()
        .async(
            context -> {
              reads++;
              String read = server.get(context.getArgs());
              return after(100, () -> read);
            });
  }

  Source<String, String> words() {
    return reading()
        .cache(CachePolicy.<String, String>builder().freshFor(ofHours(1)).build())
        .build();
  }

  Mutation.Builder<String, String> writing() {
    return Mutation.<String, String>builder()
        .scheduler(time)
        .onUncaught(uncaught::add)
        .async(
            context -> {
              sent.add(context.getArgs());
              keys.add(context.getIdempotencyKey());
              replies.add(new CompletableFuture<>());
              return replies.get(replies.size() - 1);
            });
  }

  /** Returns a live list of the data that the source shows, without repeats. */
  List<String> shown(Source<String, String> source) {
    List<String> seen = new ArrayList<>();
    source.subscribe(
        state -> {
          if (state.getData() != null
              && (seen.isEmpty() || !seen.get(seen.size() - 1).equals(state.getData()))) {
            seen.add(state.getData());
          }
        });
    advance(100);
    return seen;
  }
}
