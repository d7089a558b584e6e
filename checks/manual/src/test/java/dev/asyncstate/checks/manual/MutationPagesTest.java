package dev.asyncstate.checks.manual;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.Run;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.storage.FileStorage;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationPagesTest {
  record Issue(String id, String title) {
    List<Issue> addIfAbsent(List<Issue> rows) {
      return rows.stream().anyMatch(row -> row.id.equals(id))
          ? rows
          : Stream.concat(rows.stream(), Stream.of(this)).toList();
    }
  }

  record Rename(String id, String title) {
    Issue applyTo(Issue issue) {
      return issue.id().equals(id) ? new Issue(id, title) : issue;
    }

    List<Issue> applyToAll(List<Issue> rows) {
      return rows.stream().map(this::applyTo).toList();
    }
  }

  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  static final class Api {
    final List<Rename> renames = new CopyOnWriteArrayList<>();
    final List<String> keys = new CopyOnWriteArrayList<>();
    final CompletableFuture<Boolean> answering = new CompletableFuture<>();

    CompletableFuture<Issue> rename(Rename edit, String key) {
      renames.add(edit);
      keys.add(key);
      return answering.thenApply(unused -> new Issue(edit.id(), edit.title()));
    }

    CompletableFuture<Void> delete(String id, String key) {
      keys.add(key);
      return answering.thenApply(unused -> null);
    }

    CompletableFuture<Issue> create(Issue draft, String key) {
      keys.add(key);
      return completedFuture(new Issue("8", draft.title()));
    }
  }

  record App(
      Outbox outbox,
      Source<String, Issue> details,
      Source<String, List<Issue>> lists,
      Mutation<Issue, Issue> create,
      Mutation<Rename, Issue> rename) {}

  private static final Issue CLOCK = new Issue("7", "Clock");

  @TempDir Path directory;
  private final Api api = new Api();
  private final Signal online = new Signal(false);

  private static <T> Source<String, T> loaded(String key, T value) {
    Source<String, T> source = Source.<String, T>builder().sync(ctx -> value).build();
    source.run(key);
    return source;
  }

  @Test
  void aRefusedRenameShowsInTheListAndTheDetailAndIsTakenBack() {
    Source<String, Issue> details = loaded("7", CLOCK);
    Source<String, List<Issue>> lists = loaded("open", List.of(CLOCK));
    Source<String, Integer> summary = loaded("open", 1);

    Mutation<Rename, Issue> rename =
        Mutation.from(api::rename)
            .optimistic(details, Rename::id, Rename::applyTo)
            .optimistic(lists, Rename::applyToAll)
            .invalidates(summary)
            .build();
    Run<Rename, Issue> sent = rename.send(new Rename("7", "Fix the clock"));

    assertThat(details.getState().getData()).isEqualTo(new Issue("7", "Fix the clock"));
    assertThat(lists.getState().getData()).containsExactly(new Issue("7", "Fix the clock"));
    api.answering.completeExceptionally(new Refused());
    assertThat(sent.toFuture().join().getError()).isInstanceOf(Refused.class);
    assertThat(details.getState().getData()).isEqualTo(CLOCK);
    assertThat(lists.getState().getData()).containsExactly(CLOCK);
  }

  @Test
  void aDeletedIssueLeavesItsListAndItsScreen() {
    Source<String, Issue> details = loaded("7", CLOCK);
    Source<String, Pages<Issue>> feeds =
        Pager.<String, Integer, Issue>source(
                0, (ctx, cursor) -> completedFuture(new Page<>(List.of(CLOCK), null)), Issue::id)
            .build();
    feeds.run("open");

    Mutation<String, Void> delete =
        Mutation.from(api::delete)
            .optimistic(feeds, (id, pages) -> pages.filter(issue -> !issue.id().equals(id)))
            .optimistic(details, id -> id, (id, issue) -> null)
            .build();
    delete.send("7");
    assertThat(feeds.getState().getData().getItems()).isEmpty();
    assertThat(details.getState().getData()).isNull();

    api.answering.complete(true);
    assertThat(delete.getState().isSuccess()).isTrue();
    assertThat(feeds.getState().getData().getItems()).isEmpty();
    assertThat(details.getState().getOrThrow()).isNull();
  }

  private App launch() {
    Source<String, List<Issue>> lists = loaded("open", List.of(CLOCK));
    Source<String, Issue> details =
        Source.from((String id) -> completedFuture(new Issue(id, "As the server has it")))
            .cache(CachePolicy.builder().build())
            .build();
    Outbox outbox =
        Outbox.builder(new FileStorage(directory))
            .waitWhileOffline(online)
            .permanentIf(error -> error instanceof Refused)
            .build();
    Mutation<Rename, Issue> rename =
        Mutation.from(api::rename)
            .optimistic(lists, Rename::applyToAll)
            .outbox(outbox, "rename", JacksonCodec.of(Rename.class))
            .build();
    Mutation<Issue, Issue> create =
        Mutation.from(api::create)
            .optimistic(lists, Issue::addIfAbsent, (draft, real, rows) -> real.addIfAbsent(rows))
            .redirects(details, Issue::id, Issue::id)
            .rewrites(
                rename,
                (draft, real, edit) ->
                    edit.id().equals(draft.id()) ? new Rename(real.id(), edit.title()) : edit)
            .outbox(outbox, "create", JacksonCodec.of(Issue.class))
            .build();
    return new App(outbox, details, lists, create, rename);
  }

  @Test
  void aStoredWriteWaitsForItsUser() {
    App app = launch();
    Outbox outbox = app.outbox();
    Mutation<Rename, Issue> rename = app.rename();

    outbox.start("ann").join(); // stored writes show again
    Run<Rename, Issue> sent = rename.send(new Rename("7", "Fix the clock"));
    sent.whenStored().join(); // it will outlast a crash

    outbox.start("bob").join();
    online.set(true);
    assertThat(outbox.writes().getState())
        .extracting(Outbox.Write::getStatus)
        .containsExactly(Outbox.Status.OTHER_USER);
    outbox.close();
    assertThat(api.renames).isEmpty();
  }

  @Test
  void anItemThatIsCreatedAndRenamedOfflineGetsItsRealIdAfterARestart() {
    App before = launch();
    before.outbox().start("ann").join();
    before.create().send(new Issue("draft-1", "Dial"));
    before.rename().send(new Rename("draft-1", "Round dial"));
    before.outbox().close();

    App app = launch();
    app.outbox().start("ann").join();
    assertThat(app.lists().getState().getData())
        .containsExactly(CLOCK, new Issue("draft-1", "Round dial"));
    api.answering.complete(true);
    online.set(true);
    app.rename().waitUntil(AsyncState::isSuccess).join();
    app.outbox().close();

    assertThat(api.renames).containsExactly(new Rename("8", "Round dial"));
    assertThat(api.keys).hasSize(2).doesNotHaveDuplicates();
    assertThat(app.lists().getState().getData())
        .containsExactly(CLOCK, new Issue("8", "Round dial"));
  }

  @Test
  void aScreenOnADraftGoesOnToTheRealIssue() {
    App app = launch();
    app.outbox().start("ann").join();
    app.create().send(new Issue("draft", "New"));
    var shown = app.details().of("draft").waitUntil(AsyncState::isSettled);
    online.set(true);

    assertThat(shown.join().getData()).isEqualTo(new Issue("8", "As the server has it"));
    app.outbox().close();
  }
}
