/** The asyncstate state machine and its Java API. */
module dev.asyncstate {
  requires static transitive org.jspecify;
  requires java.logging;

  exports dev.asyncstate;
  exports dev.asyncstate.flow;
  exports dev.asyncstate.interceptors;
  exports dev.asyncstate.storage;
  exports dev.asyncstate.testing;
}
