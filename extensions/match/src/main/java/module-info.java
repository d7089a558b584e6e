/** Matches objects by their properties, with queries written as nested maps. */
module dev.asyncstate.match {
  requires static transitive org.jspecify;

  exports dev.asyncstate.match;
}
