package dev.asyncstate.internal.writes;

import dev.asyncstate.Outbox;
import dev.asyncstate.Signal;
import dev.asyncstate.internal.delivery.Environment;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What an {@link Outbox.Builder} says. */
public final class OutboxOptions {
  public final Environment environment;
  public final @Nullable Signal online;
  public final Predicate<? super Throwable> isPermanent;
  public final int maximumSize;

  public OutboxOptions(
      Environment environment,
      @Nullable Signal online,
      Predicate<? super Throwable> isPermanent,
      int maximumSize) {
    this.environment = environment;
    this.online = online;
    this.isPermanent = isPermanent;
    this.maximumSize = maximumSize;
  }
}
