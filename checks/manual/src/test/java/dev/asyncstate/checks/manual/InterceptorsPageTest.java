package dev.asyncstate.checks.manual;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Interceptor;
import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.interceptors.Logging;
import dev.asyncstate.interceptors.TokenRefresh;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class InterceptorsPageTest {
  private final AtomicReference<String> token = new AtomicReference<>("valid");
  private final Api api = new Api();

  private final class Api {
    CompletableFuture<String> search(String text) {
      return token.get().equals("valid")
          ? completedFuture("<" + text + ">")
          : failedFuture(new SecurityException());
    }

    CompletableFuture<String> newToken() {
      return completedFuture("valid");
    }
  }

  @Test
  void theOuterInterceptorSeesTheCallersArguments() throws InterruptedException {
    List<String> log = new ArrayList<>();

    Interceptor<String, String> trimming =
        chain -> chain.proceed(chain.getContext().getArgs().trim());
    Source<String, String> search =
        Source.<String, String>builder()
            .async(ctx -> api.search(ctx.getArgs()))
            .intercept(Logging.to(log::add))
            .intercept(trimming)
            .build();

    assertThat(search.run(" a ").get()).isEqualTo("<a>");
    assertThat(log).containsExactly("attempt 1 of ( a ) succeeded");
  }

  @Test
  void anExpiredTokenIsRenewed() throws InterruptedException {
    TokenRefresh refresh =
        new TokenRefresh(
            error -> error instanceof SecurityException,
            () -> api.newToken().thenAccept(token::set));
    Registry registry = Registry.builder().intercept(refresh.interceptor()).build();

    token.set("expired");
    Source<String, String> search =
        registry.register(
            SourceKey.<String, String>of("search"), b -> b.async(ctx -> api.search(ctx.getArgs())));
    assertThat(search.run("a").get()).isEqualTo("<a>");
  }
}
