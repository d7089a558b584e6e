package dev.asyncstate.devtools;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Cache;
import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Builds what the page shows, when it asks. It reads states and subscribes to nothing. */
final class Overview {
  static final int MAX_SOURCES = 200;
  static final int MAX_LANES_EACH = 25;
  static final int MAX_LANES = 200;
  static final int MAX_RUNS = 100;

  private final Registry registry;
  private final RunHistory history;
  private final Handles handles;
  private final Json json;

  Overview(Registry registry, RunHistory history, Handles handles, Json json) {
    this.registry = registry;
    this.history = history;
    this.handles = handles;
    this.json = json;
  }

  Map<String, Object> take(String query) {
    Predicate<Object> filter = Filter.compile(query);
    List<Object> rows = new ArrayList<>();
    int sources = 0;
    int lanes = 0;
    int total = 0;
    for (Map.Entry<SourceKey<?, ?>, Source<?, ?>> entry :
        registry.sources().getState().entrySet()) {
      SourceKey<?, ?> key = entry.getKey();
      Source<?, ?> source = entry.getValue();
      Map<Object, ? extends Source<?, ?>> children = source.getLanes();
      total += 1 + children.size();
      if (sources < MAX_SOURCES && addIfMatching(rows, filter, key, null, source)) {
        sources++;
      }
      int limit = Math.min(MAX_LANES, lanes + MAX_LANES_EACH);
      for (Map.Entry<Object, ? extends Source<?, ?>> lane : children.entrySet()) {
        if (lanes == limit) {
          break;
        }
        if (addIfMatching(rows, filter, key, lane.getKey(), lane.getValue())) {
          lanes++;
        }
      }
    }
    long now = System.currentTimeMillis();
    return Map.of(
        "sources",
        rows,
        "total",
        total,
        "runs",
        runs(filter, now),
        "active",
        registry.activity().getState().getRunCount());
  }

  private boolean addIfMatching(
      List<Object> rows,
      Predicate<Object> filter,
      SourceKey<?, ?> key,
      @Nullable Object lane,
      Source<?, ?> source) {
    AsyncState<?, ?> state = source.getState();
    Map<String, @Nullable Object> row = row(key, lane, state.getStatus(), state.getArgs());
    row.put("data", dataOf(state));
    row.put("error", state.getError());
    row.put("subscribers", source.getSubscriberCount());
    if (state instanceof AsyncState.Aborted<?, ?> aborted) {
      row.put("reason", aborted.getReason().name().toLowerCase(Locale.ROOT));
    }
    if (!filter.test(row)) {
      return false;
    }
    row.put("id", handles.idOf(key, source));
    row.put("cache", cacheOf(source, lane == null));
    rows.add(asText(row));
    return true;
  }

  /** A lazy initial value may throw, which must cost only its own cell. */
  private static @Nullable Object dataOf(AsyncState<?, ?> state) {
    try {
      return state.getData();
    } catch (RuntimeException error) {
      return Json.describe(error);
    }
  }

  @SuppressWarnings("unchecked") // The arguments come from the source's own state.
  private static String cacheOf(Source<?, ?> source, boolean withSize) {
    Cache<@Nullable Object, ?> cache;
    try {
      cache = (Cache<@Nullable Object, ?>) source.cache();
    } catch (IllegalStateException noCache) {
      return "";
    }
    List<String> parts = new ArrayList<>();
    AsyncState<?, ?> state = source.getState();
    try {
      if (!state.isInitial() && cache.contains(state.getArgs())) {
        parts.add(cache.isFresh(state.getArgs()) ? "fresh" : "stale");
      }
    } catch (RuntimeException keyFunctionFailed) {
      parts.add("no key");
    }
    if (withSize) {
      int size = cache.getSize();
      parts.add(size + (size == 1 ? " entry" : " entries"));
    }
    return String.join(", ", parts);
  }

  private List<Object> runs(Predicate<Object> filter, long now) {
    List<RunHistory.Entry> entries = history.oldestFirst();
    List<Object> rows = new ArrayList<>();
    for (int i = entries.size() - 1; i >= 0 && rows.size() < MAX_RUNS; i--) {
      RunHistory.Entry run = entries.get(i);
      Map<String, @Nullable Object> row = row(run.key, run.lane, run.status, run.args);
      row.put("id", run.id);
      row.put("error", run.error);
      row.put("reason", run.reason);
      row.put("message", run.message == null ? null : Json.describe(run.message));
      row.put("startedAt", run.startedAt);
      row.put("millis", run.status == Status.PENDING ? now - run.startedAt : run.millis);
      if (filter.test(row)) {
        rows.add(asText(row));
      }
    }
    return rows;
  }

  private static Map<String, @Nullable Object> row(
      SourceKey<?, ?> key, @Nullable Object lane, Status status, @Nullable Object args) {
    Map<String, @Nullable Object> row = new HashMap<>();
    row.put("name", key.getName());
    row.put("tags", key.getTags());
    row.put("lane", lane);
    row.put("status", status.name().toLowerCase(Locale.ROOT));
    row.put("args", args);
    return row;
  }

  /** The filter sees the application's objects, and the page only text. */
  private Map<String, @Nullable Object> asText(Map<String, @Nullable Object> row) {
    row.put("lane", row.get("lane") == null ? null : Json.describe(row.get("lane")));
    row.put("error", Json.describe(row.get("error")));
    row.put("args", json.show(row.get("args")));
    row.put("data", json.show(row.get("data")));
    return row;
  }
}
