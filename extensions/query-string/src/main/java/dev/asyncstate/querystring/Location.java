package dev.asyncstate.querystring;

import dev.asyncstate.Subscription;

/**
 * The host's address bar and history. Bindings call it, from any thread, while they hold its
 * monitor, so it must not wait for another thread. A write must show in the next read.
 */
public interface Location {
  /** Returns the current URL, absolute or relative. */
  String getUrl();

  /** Adds a history entry. */
  void push(String url);

  /** Overwrites the current entry. */
  void replace(String url);

  /** Calls the listener after the URL changes. Reporting pushes and replacements is optional. */
  Subscription listen(Runnable listener);
}
