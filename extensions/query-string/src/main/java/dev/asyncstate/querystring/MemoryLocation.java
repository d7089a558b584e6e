package dev.asyncstate.querystring;

import dev.asyncstate.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/** A history in memory, of the latest 1,000 entries. Safe from any thread. */
public final class MemoryLocation implements Location {
  private static final int MAX_ENTRIES = 1_000;

  private final List<String> entries = new ArrayList<>();
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private int current;

  /** Starts at this URL. */
  public MemoryLocation(String url) {
    entries.add(Objects.requireNonNull(url, "url"));
  }

  @Override
  public synchronized String getUrl() {
    return entries.get(current);
  }

  @Override
  public void push(String url) {
    Objects.requireNonNull(url, "url");
    LocationLock.run(this, () -> append(url));
  }

  private void append(String url) {
    entries.subList(current + 1, entries.size()).clear();
    entries.add(url);
    if (entries.size() > MAX_ENTRIES) {
      entries.remove(0);
    }
    moveTo(entries.size() - 1);
  }

  @Override
  public void replace(String url) {
    Objects.requireNonNull(url, "url");
    LocationLock.run(
        this,
        () -> {
          entries.set(current, url);
          moveTo(current);
        });
  }

  /** Goes one entry back, and returns whether there was one. */
  public boolean back() {
    return LocationLock.test(this, () -> moveTo(current - 1));
  }

  /** Goes one entry forward, and returns whether there was one. */
  public boolean forward() {
    return LocationLock.test(this, () -> moveTo(current + 1));
  }

  @Override
  public Subscription listen(Runnable listener) {
    Objects.requireNonNull(listener, "listener");
    // A wrapper of its own, so that closing twice cannot remove a second registration.
    Runnable registration = () -> listener.run();
    listeners.add(registration);
    return () -> listeners.remove(registration);
  }

  private boolean moveTo(int index) {
    if (index < 0 || index >= entries.size()) {
      return false;
    }
    current = index;
    listeners.forEach(LocationLock::later);
    return true;
  }
}
