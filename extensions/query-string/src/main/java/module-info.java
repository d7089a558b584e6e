/** Binds a source's arguments to a URL's query string. */
module dev.asyncstate.querystring {
  requires transitive dev.asyncstate;

  exports dev.asyncstate.querystring;
}
