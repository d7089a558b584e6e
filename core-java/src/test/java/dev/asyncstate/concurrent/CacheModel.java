package dev.asyncstate.concurrent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The sequential specification of a cache. The tens of a number are its key: {@code load 11} and
 * {@code load 12} ask for key 1, and {@code put 19} writes 19 to it. A call has the number of the
 * load that began it, and gives that as its value.
 */
public final class CacheModel {
  private final Map<Integer, Entry> entries = new HashMap<>();
  private final List<Call> underWay = new ArrayList<>();
  private final List<Integer> called = new ArrayList<>();
  private final Map<Integer, Supplier<Integer>> answers = new TreeMap<>();

  private record Entry(int value, boolean fresh) {}

  private static final class Call {
    int number;
    boolean claimed;
    boolean invalidated;
    boolean overtaken;
    Integer value;
  }

  /** Hits, joins or begins a call, atomically. The first load to go on then calls the producer. */
  public Step load(int load) {
    Entry entry = entries.get(load / 10);
    if (entry != null && entry.fresh()) {
      answers.put(load, entry::value);
      return null;
    }
    Call call = joinOrBegin(load);
    answers.put(load, () -> call.value);
    return () -> {
      if (call.claimed) {
        return null;
      }
      call.claimed = true;
      return () -> {
        called.add(call.number);
        return null;
      };
    };
  }

  private Call joinOrBegin(int load) {
    for (Call call : callsFor(load / 10)) {
      if (!call.invalidated && !call.overtaken) {
        return call;
      }
    }
    Call call = new Call();
    call.number = load;
    underWay.add(call);
    return call;
  }

  public void complete(int number) {
    List<Call> calls = callsFor(number / 10);
    for (Call call : calls) {
      if (call.number == number && called.contains(number)) {
        call.value = number;
        underWay.remove(call);
        if (!call.overtaken) {
          calls.subList(0, calls.indexOf(call)).forEach(older -> older.overtaken = true);
          entries.put(number / 10, new Entry(number, !call.invalidated));
        }
      }
    }
  }

  public void put(int value) {
    callsFor(value / 10).forEach(call -> call.overtaken = true);
    entries.put(value / 10, new Entry(value, true));
  }

  public void invalidate(int key) {
    callsFor(key).forEach(call -> call.invalidated = true);
    entries.computeIfPresent(key, (same, entry) -> new Entry(entry.value(), false));
  }

  public void invalidateAll() {
    invalidate(1);
    invalidate(2);
  }

  public String get(int key) {
    return entries.containsKey(key) ? String.valueOf(entries.get(key).value()) : "null";
  }

  public boolean isFresh(int key) {
    return entries.containsKey(key) && entries.get(key).fresh();
  }

  public int size() {
    return entries.size();
  }

  public String history() {
    Map<Integer, Integer> values = new TreeMap<>();
    answers.forEach((load, answer) -> values.put(load, answer.get()));
    return List.of(get(1), isFresh(1), get(2), isFresh(2))
        + ", calls "
        + called.stream().sorted().toList()
        + ", loads "
        + values;
  }

  private List<Call> callsFor(int key) {
    return underWay.stream().filter(call -> call.number / 10 == key).toList();
  }
}
