package dev.asyncstate.simulation;

/** What must hold in every play. */
enum Demand {
  OWN_KEY("No Success, entry, stored value or snapshot holds another key's data or write"),
  OWN_USER("Nor another user's"),
  PREVIOUS_DATA_IS_FLAGGED("isPreviousData() says whether the data is another key's"),
  DATA_IS_CLEARED_ON_RUN("With clearDataOnRun, no state carries another key's data"),
  OPEN_WRITE_SHOWS("An unconfirmed write shows wherever its key does"),
  CONFIRMED_WRITE_STAYS("No confirmed write is missing where its key shows or is kept"),
  REFUSED_WRITE_GOES("No screen shows a write that is over and that the server does not have"),
  ONLY_CONFIRMED_DATA_IS_KEPT("No entry or stored value holds an unconfirmed or local change"),
  ONE_VALUE_PER_KEY("All that share a cache and show a key show the same value"),
  NEVER_BACKWARDS("An older value never replaces a newer one"),
  TRUE_AGE("A value keeps the time when it was produced"),
  STALE_IS_NOT_FRESH("Nothing expired, invalidated or in doubt counts as fresh"),
  FRESH_NEEDS_NO_CALL("A load of a fresh entry asks the server nothing"),
  NOTHING_OUTLIVES_CLEAR("Nothing from before a clear shows or is kept after it"),
  CLEAR_SENDS_NOTHING("A clear sends no request"),
  CLOSED_LEAVES_STORAGE_ALONE("A closed source changes nothing in its storage"),
  TIER_KEEPS_ITS_BOUND("A second tier never holds more than maximumStoredBytes"),
  OWN_VERSION("The codec gets only its own version's bytes, and the migration only another's"),
  TOO_OLD_IS_GONE("A value past discardAfter answers no load, and comes to no screen"),
  INITIAL_VALUE_ONLY_STANDS_IN("An initial value is in no Success or lane, and replaces no data"),
  FORCED_STATE_STAYS_PUT("Forcing a state changes no snapshot"),
  CLOSED_REGISTRY_IS_STILL("A closed registry has closed its screens, and sends no request"),
  BOUND_SOURCE_LOADS("A source of `of` has a cached value at once, and loads while it is observed"),
  SETTLES("Once all is quiet, nothing is Pending and every run has an outcome"),
  COMES_TO_REST("Once all is quiet, only a value that expires causes a request"),
  EQUALS_SERVER("Once all is quiet, each Success that was kept informed equals the server"),
  NOTHING_UNCAUGHT("Nothing is thrown or reported, except what the disk refused");

  final String text;

  Demand(String text) {
    this.text = text;
  }
}
