package dev.asyncstate.simulation;

/**
 * One line of a script. Any step can be played after any other, so a script can lose any of them.
 *
 * @param variant picks among the forms of the move
 * @param luck seeds the latency and fate of the calls that begin before the next step
 */
record Step(Move move, Screen.Kind screen, String args, int variant, long luck) {
  /** One of so many forms, from 0. */
  int form(int forms) {
    return variant % forms;
  }
}
