package dev.asyncstate.checks.manual;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.checks.manual.HangUpServer.Exchange;
import java.io.IOException;
import java.net.Proxy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import retrofit2.Retrofit;
import retrofit2.converter.scalars.ScalarsConverterFactory;
import retrofit2.http.GET;
import retrofit2.http.Path;

class HttpPageTest {
  enum Recipe {
    JDK_AFTER_A_TOKEN,
    RETROFIT_FUTURE,
    OKHTTP_EXECUTE,
    OKHTTP_ENQUEUE
  }

  interface Api {
    @GET("users/{id}")
    CompletableFuture<String> name(@Path("id") int id);
  }

  private final HangUpServer server = new HangUpServer();
  private final CompletableFuture<String> token = new CompletableFuture<>();
  private final HttpClient http =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

  // With a read timeout, OkHttp would hang up by itself.
  private final OkHttpClient okHttp =
      new OkHttpClient.Builder().proxy(Proxy.NO_PROXY).readTimeout(Duration.ZERO).build();
  private final Api api =
      new Retrofit.Builder()
          .baseUrl(server.url())
          .client(okHttp)
          .addConverterFactory(ScalarsConverterFactory.create())
          .build()
          .create(Api.class);

  HttpPageTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    okHttp.dispatcher().executorService().shutdown();
    server.close();
  }

  @ParameterizedTest
  @EnumSource
  void anAbortHangsUp(Recipe recipe) throws Exception {
    try (Source<Integer, String> name = source(recipe)) {
      Run<Integer, String> run = start(name);
      try (Exchange exchange = server.accept()) {
        name.abort();

        assertThat(exchange.seesHangUp()).isTrue();
        assertThat(outcome(run)).isInstanceOf(AsyncState.Aborted.class);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aNewerRunHangsUpOnTheOlderAndGetsItsOwnReply(Recipe recipe) throws Exception {
    try (Source<Integer, String> name = source(recipe)) {
      start(name);
      try (Exchange older = server.accept()) {
        Run<Integer, String> run = name.run(2);
        assertThat(older.seesHangUp()).isTrue();

        try (Exchange newer = server.accept()) {
          newer.reply(200, "Bob");
          assertThat(outcome(run).getData()).isEqualTo("Bob");
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anErrorStatusIsAFailure(Recipe recipe) throws Exception {
    try (Source<Integer, String> name = source(recipe)) {
      Run<Integer, String> run = start(name);
      try (Exchange exchange = server.accept()) {
        exchange.reply(503, "Busy");

        assertThat(outcome(run))
            .isInstanceOfSatisfying(
                AsyncState.Failure.class,
                failure -> assertThat(failure.getError()).hasMessageContaining("HTTP 503"));
      }
    }
  }

  @Test
  void anAbortLeavesTheSharedTokenAlone() {
    try (Source<Integer, String> name = jdkAfterAToken()) {
      name.run(1);
      name.abort();

      assertThat(token).isNotDone();
    }
  }

  @Test
  void aChainedRequestThatIsNotTiedOutlivesTheAbort() throws Exception {
    CompletableFuture<String> request = api.name(1);
    try (Source<Integer, String> name =
            Source.<Integer, String>builder()
                .async(ctx -> request.thenApply(String::strip))
                .build();
        Exchange exchange = server.accept()) {
      name.run(1);
      name.abort();
      exchange.reply(200, "Ann");

      assertThat(request.get(30, SECONDS)).isEqualTo("Ann");
    }
  }

  /** The token comes after the producer has returned, as it does when it is fetched. */
  private Run<Integer, String> start(Source<Integer, String> name) {
    Run<Integer, String> run = name.run(1);
    token.complete("token");
    return run;
  }

  private static AsyncState<Integer, String> outcome(Run<Integer, String> run) throws Exception {
    return run.toFuture().get(30, SECONDS);
  }

  private Source<Integer, String> source(Recipe recipe) {
    return switch (recipe) {
      case JDK_AFTER_A_TOKEN -> jdkAfterAToken();
      case RETROFIT_FUTURE -> retrofitFuture();
      case OKHTTP_EXECUTE -> okHttpExecute();
      case OKHTTP_ENQUEUE -> okHttpEnqueue();
    };
  }

  private Source<Integer, String> jdkAfterAToken() {
    Source<Integer, String> name =
        Source.<Integer, String>builder()
            .async(
                ctx ->
                    token
                        .thenApply(bearer -> request(ctx.getArgs(), bearer))
                        .thenCompose(
                            request ->
                                ctx.cancelOnAbort(http.sendAsync(request, BodyHandlers.ofString())))
                        .thenApply(response -> bodyOrThrow(response)))
            .build();
    return name;
  }

  private Source<Integer, String> retrofitFuture() {
    Source<Integer, String> name =
        Source.<Integer, String>builder()
            .async(ctx -> ctx.cancelOnAbort(api.name(ctx.getArgs())).thenApply(String::strip))
            .build();
    return name;
  }

  private Source<Integer, String> okHttpExecute() {
    Source<Integer, String> name =
        Source.<Integer, String>builder()
            .blocking(
                ctx -> {
                  Call call = okHttp.newCall(request(ctx.getArgs()));
                  ctx.onAbort(call::cancel);
                  try (Response response = call.execute()) {
                    return bodyOrThrow(response);
                  }
                })
            .build();
    return name;
  }

  private Source<Integer, String> okHttpEnqueue() {
    Source<Integer, String> name =
        Source.<Integer, String>builder()
            .async(
                ctx -> {
                  Call call = okHttp.newCall(request(ctx.getArgs()));
                  ctx.onAbort(call::cancel);
                  CompletableFuture<String> body = new CompletableFuture<>();
                  call.enqueue(
                      new Callback() {
                        @Override
                        public void onResponse(Call call, Response response) {
                          try (response) {
                            body.complete(bodyOrThrow(response));
                          } catch (IOException | RuntimeException error) {
                            body.completeExceptionally(error);
                          }
                        }

                        @Override
                        public void onFailure(Call call, IOException error) {
                          body.completeExceptionally(error);
                        }
                      });
                  return body;
                })
            .build();
    return name;
  }

  private HttpRequest request(int id, String bearer) {
    return HttpRequest.newBuilder(URI.create(server.url() + "users/" + id))
        .header("Authorization", "Bearer " + bearer)
        .build();
  }

  private Request request(int id) {
    return new Request.Builder().url(server.url() + "users/" + id).build();
  }

  private static String bodyOrThrow(HttpResponse<String> response) {
    if (response.statusCode() != 200) {
      throw new IllegalStateException("HTTP " + response.statusCode());
    }
    return response.body();
  }

  private static String bodyOrThrow(Response response) throws IOException {
    if (!response.isSuccessful()) {
      throw new IOException("HTTP " + response.code());
    }
    return response.body().string();
  }
}
