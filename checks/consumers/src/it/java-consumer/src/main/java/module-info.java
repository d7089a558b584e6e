module consumer {
  requires dev.asyncstate;
  requires dev.asyncstate.devtools;
  requires dev.asyncstate.jackson;
  requires dev.asyncstate.match;
  requires dev.asyncstate.querystring;
  requires dev.asyncstate.sqlite;
  requires java.net.http;

  opens consumer to
      com.fasterxml.jackson.databind,
      dev.asyncstate.match;
}
