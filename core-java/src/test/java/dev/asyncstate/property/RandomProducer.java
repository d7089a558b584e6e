package dev.asyncstate.property;

import dev.asyncstate.StreamContext;
import dev.asyncstate.StreamProducer;
import java.util.List;

/** Ends in every way that a producer can, at once or later, and never heeds an abort. */
final class RandomProducer implements StreamProducer<String, List<String>> {
  private final Game game;

  RandomProducer(Game game) {
    this.game = game;
  }

  @Override
  public void start(StreamContext<String, List<String>> context) {
    game.ledger.attempt(context);
    context.onAbort(game::perhapsReenter);
    List<String> value = game.data.valueFor(context.getArgs());
    switch (game.random.nextInt(10)) {
      case 0 -> throw new IllegalStateException("thrown");
      case 1 -> soon(() -> context.fail(new IllegalStateException("failed")));
      case 2 -> soon(context::abort);
      case 3 -> {
        soon(() -> context.emit(value));
        soon(() -> context.emit(value));
        soon(
            game.pick(
                List.<Runnable>of(
                    context::complete, () -> context.fail(new IllegalStateException("broke")))));
      }
      default -> {
        soon(() -> context.reportProgress(0.5));
        soon(() -> context.complete(value));
      }
    }
  }

  private void soon(Runnable step) {
    if (game.random.nextInt(5) == 0) {
      step.run();
    } else {
      game.later(step);
    }
  }
}
