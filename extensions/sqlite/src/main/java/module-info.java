/** Keeps caches in one SQLite file. */
module dev.asyncstate.sqlite {
  requires transitive dev.asyncstate;
  requires java.sql;
  requires org.xerial.sqlitejdbc;

  exports dev.asyncstate.sqlite;
}
