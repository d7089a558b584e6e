package dev.asyncstate.simulation;

import java.util.List;
import java.util.stream.IntStream;

/** What data belongs to: a user, who is the payload, and the arguments. */
record Key(int index, String user, String args) {
  static final List<String> USERS = List.of("ann", "bob");
  static final List<String> ARGS = List.of("a", "b", "c");
  static final int COUNT = USERS.size() * ARGS.size();
  static final List<Key> ALL =
      IntStream.range(0, COUNT)
          .mapToObj(i -> new Key(i, USERS.get(i / ARGS.size()), ARGS.get(i % ARGS.size())))
          .toList();

  static Key of(Object user, String args) {
    return ALL.get(USERS.indexOf(user) * ARGS.size() + ARGS.indexOf(args));
  }

  @Override
  public String toString() {
    return user + "/" + args;
  }
}
