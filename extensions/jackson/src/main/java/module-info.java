/** Stores cached values as JSON, with Jackson. */
module dev.asyncstate.jackson {
  requires transitive com.fasterxml.jackson.databind;
  requires transitive dev.asyncstate;
  requires com.fasterxml.jackson.datatype.jdk8;
  requires com.fasterxml.jackson.datatype.jsr310;

  exports dev.asyncstate.jackson;
}
