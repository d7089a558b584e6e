package dev.asyncstate;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * The kinds of producer that outlive the call of {@code run}, each made to do its work when a test
 * says so.
 */
enum ProducerKind {
  ASYNC,
  BLOCKING,
  STREAM;

  SourceBuilder<String, String> install(
      SourceBuilder<String, String> builder,
      Executor later,
      Function<RunContext<String, String>, String> work) {
    return switch (this) {
      case ASYNC ->
          builder.async(context -> CompletableFuture.supplyAsync(() -> work.apply(context), later));
      case BLOCKING -> builder.blocking(later, work::apply);
      case STREAM ->
          builder.stream(
              context ->
                  later.execute(
                      () -> {
                        try {
                          context.emit(work.apply(context));
                          context.complete();
                        } catch (RuntimeException error) {
                          context.fail(error);
                        }
                      }));
    };
  }
}
