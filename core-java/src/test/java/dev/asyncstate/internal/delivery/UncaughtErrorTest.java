package dev.asyncstate.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.fixtures.SourceFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class UncaughtErrorTest extends SourceFixture {

  @Test
  void aThrowingListenerDisturbsNoOtherAndNoOutcome() {
    var source = slow().build();
    Error fatal = new LinkageError("fatal");
    source.subscribe(
        state ->
            state
                .onPending(
                    pending -> {
                      throw fatal;
                    })
                .onSuccess(
                    value -> {
                      throw boom;
                    }));
    var seen = watch(source);
    var run = source.run("a");
    advance(100);
    assertThat(seen).containsExactly("initial", "pending(a)", "success(a) A");
    assertOutcome(run, "success(a) A");
    claimUncaught(fatal, boom);
  }

  @Test
  void aThrowingHookDisturbsNoOther() {
    var source = slow().build();
    source.run("a");
    IOException checked = new IOException();
    calls
        .get(0)
        .onAbort(
            () -> {
              throw checked;
            });
    calls.get(0).onAbort(() -> log.add("second"));
    calls
        .get(0)
        .onFinish(
            () -> {
              throw boom;
            });
    source.abort();
    assertThat(log).containsExactly("second");
    assertState(source, "requested(a)");
    claimUncaught(checked, boom);
  }

  @Test
  void aThrowingRunCallbackDisturbsNoOther() {
    slow()
        .build()
        .run("a")
        .onSuccess(
            value -> {
              throw boom;
            })
        .onSuccess(log::add);
    advance(100);
    assertThat(log).containsExactly("A");
    claimUncaught(boom);
  }

  @Test
  void aThrowingInitialValueIsReportedOnce() {
    var source =
        builder()
            .lazyInitialValue(
                () -> {
                  throw boom;
                })
            .build();
    assertState(source, "initial");
    assertState(source, "initial");
    claimUncaught(boom);
  }

  @Test
  void errorsAreLoggedWhenThereIsNoHandlerOrItThrows() {
    List<Throwable> logged = new ArrayList<>();
    RuntimeException second = new IllegalStateException("handler");
    Logger logger = Logger.getLogger("dev.asyncstate");
    logger.setFilter(
        entry -> {
          logged.add(entry.getThrown());
          return false;
        });
    try {
      Source.builder()
          .build()
          .subscribe(
              state -> {
                throw boom;
              });
      builder()
          .onUncaught(
              error -> {
                throw second;
              })
          .build()
          .subscribe(
              state -> {
                throw boom;
              });
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged).containsExactly(boom, boom, second);
  }
}
