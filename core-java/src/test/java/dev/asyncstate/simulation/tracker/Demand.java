package dev.asyncstate.simulation.tracker;

/** What must hold in every play of the tracker. */
enum Demand {
  ONE_KEY_PER_WRITE("Every attempt of a write has the same idempotency key, and no other has it"),
  STORED_BEFORE_SENT("A write of the outbox is on the disk before its first attempt"),
  IN_ORDER("The server applies a user's outbox writes in the order in which they were made"),
  SENT_FOR_ITS_USER("No write is sent while another user is logged in"),
  SENT_TO_THE_REAL_ID("A rename or a delete goes to the id that the server gave"),
  GIVEN_UP_IS_NOT_SENT("Nothing is sent after a log-out or a discard"),
  LOG_OUT_ERASES("A log-out leaves no earlier write on the disk"),
  SUCCESS_IS_TRUE("A write that is reported as a Success was applied"),
  FAILURE_IS_REPORTED_ONCE("A failure is reported once, unless a crash follows the report"),
  APPLIED_OR_REPORTED("In the end, every accepted write was applied or reported as failed"),
  KEPT_UNTIL_APPLIED("A stored write that nobody gave up is applied, or still in the outbox"),
  NO_WRITE_WITHOUT_USER("Between a log-out and a log-in, the outbox refuses a write at once"),
  OWN_USER("No screen shows another user's row"),
  PLACEHOLDER_IS_NO_VALUE("A placeholder is in no Success, and hides no data of its own key"),
  ROW_SHOWS_ONCE("No frame shows a row twice"),
  WRITE_SHOWS("A write that has not failed shows in all its targets"),
  REFUSED_WRITE_GOES("A write that the server refused shows nowhere"),
  DRAFT_IS_NOT_FETCHED("The server is not asked for a temporary id that this process knows of"),
  DRAFT_SHOWS_ITS_ROW("A screen on a temporary id shows the row that a list lends, and no other"),
  DRAFT_FOLLOWS_ITS_CREATE("Such a screen waits for its create, and then has the real id or fails"),
  UNLOADED_LIST_SHOWS_CREATES("A list that has only its initial value shows the waiting creates"),
  PARTIAL_LIST_IS_NO_VALUE(
      "Such a list has no timestamp, and is no Success, entry or stored value"),
  SETTLES("In the end, nothing is Pending and nothing waits in the outbox"),
  EQUALS_SERVER("In the end, every screen has the server's rows, in their order"),
  NOTHING_UNCAUGHT("Nothing is thrown or reported, except what the disk refused");

  final String text;

  Demand(String text) {
    this.text = text;
  }
}
