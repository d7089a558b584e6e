package dev.asyncstate.simulation.tracker;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.LiveState;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.PagingPolicy;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Subscription;
import dev.asyncstate.storage.Codec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One process of the tracker, written as a user of the library would. It is its own scheduler. */
final class Client implements Scheduler {
  static final String USER = "user";
  static final String OUTBOX = "outbox";
  static final String LENDER = "list1";
  private static final String FEEDS = "feeds";
  private static final String TAG = "issues";

  private final Play play;
  private final Source<String, Issue> details;
  private final Source<String, List<Issue>> lists;
  private final Source<String, Pages<Issue>> feeds;
  private final List<Source<?, ?>> sources = new ArrayList<>();

  final Registry registry = Registry.builder().build();
  final Signal online;
  final Outbox outbox;
  final Map<Edit.Kind, Mutation<Edit, Issue>> mutations = new EnumMap<>(Edit.Kind.class);
  final Map<String, Screen<?>> screens = new TreeMap<>();

  /** The keys that this process has opened, each as its user and its arguments. */
  final Set<String> fetched = new HashSet<>();

  /** Whether the stored writes show, which the first frame waits for. */
  boolean started;

  boolean crashed;

  Client(Play play) {
    this.play = play;
    online = new Signal(play.online);
    details =
        register(
            "details",
            Drive.codec(Issue::toString, Issue::parse),
            source -> defineReads(source, play.server::find));
    lists =
        register(
            "lists",
            Drive.codec(Client::print, Client::parse),
            source ->
                defineReads(
                    startingWith(List.of(), source), (user, args) -> play.server.rows(user)));
    feeds =
        register(FEEDS, Pages.codec(Drive.codec(Client::print, Client::parse)), this::definePages);
    Drive drive = new Drive(play, this, OUTBOX, Script.Option.SLOW_OUTBOX_DISK);
    outbox =
        Outbox.builder(drive, drive)
            .scheduler(this)
            .onUncaught(play::uncaught)
            .waitWhileOffline(online)
            .retry(RetryPolicy.fixed(Integer.MAX_VALUE, ofMillis(150)))
            .permanentIf(Server.Refused.class::isInstance)
            .build();
    if (!joinsLate()) {
      defineMutations(() -> {});
    }
  }

  private boolean joinsLate() {
    return play.has(Script.Option.ONE_CALL_SWITCH) && play.has(Script.Option.LATE_OUTBOX);
  }

  /** Builds the mutations if they are still to come, while the outbox starts by itself. */
  void joinLate() {
    if (!mutations.isEmpty()) {
      return;
    }
    play.tell(() -> "the outbox joins the registry");
    // Otherwise a list might hold the real row before anything knows of its guess.
    if (play.has(Script.Option.ECHOED_IDS)) {
      play.open.forEach(this::open);
    }
    defineMutations(() -> play.advance(60));
    play.advance(60);
    showScreens();
  }

  private <T> SourceBuilder<String, T> startingWith(T empty, SourceBuilder<String, T> source) {
    return play.has(Script.Option.INITIAL_LISTS) ? source.initialValue(empty) : source;
  }

  private <T> void defineReads(
      SourceBuilder<String, T> source, BiFunction<String, String, T> query) {
    if (play.has(Script.Option.STREAMS)) {
      source.stream(run -> play.server.stream(this, run, user -> query.apply(user, run.getArgs())));
    } else {
      source.async(run -> play.server.read(this, run, user -> query.apply(user, run.getArgs())));
    }
    if (play.has(Script.Option.TABLES)) {
      source.sourceOfTruth(new Table<>(play, this));
    }
  }

  private void definePages(SourceBuilder<String, Pages<Issue>> source) {
    PagingPolicy policy =
        PagingPolicy.defaults().maxPages(play.has(Script.Option.TWO_PAGES) ? 2 : 1_000);
    Pager.<String, Integer, Issue>source(
        startingWith(Pages.empty(), source),
        0,
        (run, cursor) -> play.server.read(this, run, user -> play.server.page(user, cursor)),
        this::identity,
        play.has(Script.Option.REFRESH_FIRST_PAGE_ONLY) ? policy.refreshFirstPageOnly() : policy);
  }

  private static String print(List<Issue> rows) {
    return rows.stream().map(Issue::toString).collect(Collectors.joining(","));
  }

  private static List<Issue> parse(String text) {
    return Arrays.stream(text.split(",")).filter(row -> !row.isEmpty()).map(Issue::parse).toList();
  }

  private <T> Source<String, T> register(
      String name, Codec<T> codec, Consumer<SourceBuilder<String, T>> producer) {
    CachePolicy.Builder<String, T> policy = CachePolicy.builder();
    policy.freshFor(play.has(Script.Option.NEVER_FRESH) ? Duration.ZERO : ofHours(1));
    if (play.has(Script.Option.SMALL_CACHES)) {
      policy.maximumSize(1);
    }
    if (play.has(Script.Option.STALE_WHILE_REVALIDATE)) {
      policy.staleWhileRevalidate();
    }
    if (play.has(Script.Option.STORED_CACHES)
        && (name.equals(FEEDS) || !play.has(Script.Option.TABLES))) {
      Drive drive = new Drive(play, this, name, Script.Option.SLOW_CACHE_DISK);
      policy.storage(drive, drive.judging(codec), drive);
      if (play.hasSecondTier()) {
        policy.maximumStoredBytes(100_000);
      }
    }
    Source<String, T> source =
        registry.register(
            SourceKey.<String, T>of(name, TAG),
            builder ->
                producer.accept(
                    (play.hasCaches() ? builder.cache(policy.build()) : builder)
                        .scheduler(this)
                        .onUncaught(play::uncaught)
                        .payload(
                            play.has(Script.Option.ONE_CALL_SWITCH)
                                ? Map.of()
                                : Map.of(USER, play.user))
                        .waitWhileOffline(online)));
    sources.add(source);
    return source;
  }

  private void defineMutations(Runnable pause) {
    Codec<Edit> codec = Drive.codec(Edit::toString, Edit::parse);
    var rename = editing(Edit.Kind.RENAME).outbox(outbox, "rename", codec).build();
    pause.run();
    var delete =
        writing(Edit.Kind.DELETE)
            .optimistic(feeds, (edit, pages) -> pages.filter(row -> !isAbout(edit, row)))
            .optimistic(
                lists, (edit, rows) -> rows.stream().filter(row -> !isAbout(edit, row)).toList())
            .outbox(outbox, "delete", codec)
            .build();
    Mutation.OnReply<Edit, Issue, Edit> realId =
        (edit, row, next) -> next.id().equals(edit.id()) ? next.to(row.id()) : next;
    pause.run();
    var create =
        writing(Edit.Kind.CREATE)
            .optimistic(
                lists,
                (edit, rows) -> with(edit.draft(), rows),
                (edit, row, rows) -> with(row, rows))
            .optimistic(
                feeds,
                (edit, pages) -> with(edit.draft(), pages),
                (edit, row, pages) -> with(row, pages))
            .outbox(outbox, "create", codec)
            .rewrites(rename, realId)
            .rewrites(delete, realId);
    if (play.hasRedirects()) {
      create.redirects(details, Edit::id, Issue::id);
    }
    mutations.put(Edit.Kind.CREATE, create.build());
    var label = editing(Edit.Kind.LABEL);
    if (play.has(Script.Option.RETRIED_LABELS)) {
      label.retry(RetryPolicy.fixed(2, ofMillis(60)));
    }
    mutations.put(Edit.Kind.RENAME, rename);
    mutations.put(Edit.Kind.DELETE, delete);
    mutations.put(Edit.Kind.LABEL, label.build());
    mutations
        .values()
        .forEach(each -> each.handleOutcomes("toast", Runnable::run, play::onOutcome));
  }

  private Mutation.Builder<Edit, Issue> writing(Edit.Kind kind) {
    return Mutation.<Edit, Issue>builder()
        .registry(registry, kind.name())
        .scheduler(this)
        .onUncaught(play::uncaught)
        .async(run -> play.server.write(this, run));
  }

  private Mutation.Builder<Edit, Issue> editing(Edit.Kind kind) {
    return writing(kind)
        .optimistic(feeds, (edit, pages) -> pages.map(row -> edited(edit, row)))
        .optimistic(details, Edit::id, (edit, row) -> row.edited(edit))
        .optimistic(lists, (edit, rows) -> rows.stream().map(row -> edited(edit, row)).toList());
  }

  private Issue edited(Edit edit, Issue row) {
    return isAbout(edit, row) ? row.edited(edit.to(row.id())) : row;
  }

  private boolean isAbout(Edit edit, Issue row) {
    return row.id().equals(edit.id()) || identity(row).equals(edit.id());
  }

  private List<Issue> with(Issue added, List<Issue> rows) {
    return holds(rows, added) ? rows : Stream.concat(Stream.of(added), rows.stream()).toList();
  }

  private Pages<Issue> with(Issue added, Pages<Issue> pages) {
    return holds(pages.getItems(), added) ? pages : pages.prepend(added);
  }

  private boolean holds(List<Issue> rows, Issue wanted) {
    return rows.stream().map(this::identity).anyMatch(identity(wanted)::equals);
  }

  private String identity(Issue row) {
    return play.has(Script.Option.ECHOED_IDS) ? row.origin() : row.id();
  }

  void start() {
    var reading =
        play.has(Script.Option.ONE_CALL_SWITCH)
            ? registry.switchUser(play.user)
            : play.has(Script.Option.NAMED_USER) ? outbox.start(play.user) : outbox.start();
    if (!mutations.isEmpty()) {
      var unused = reading.thenRun(this::showScreens);
    }
  }

  private void showScreens() {
    started = true;
    play.open.forEach(this::open);
  }

  void open(String name) {
    screens.computeIfAbsent(
        name,
        unused ->
            switch (name.charAt(0)) {
              case 'l' -> new Screen<>(play, name, lists, rows -> rows, null);
              case 'f' -> new Screen<>(play, name, feeds, Pages::getItems, null);
              default -> new Screen<>(play, name, details, List::of, this::withRowOfList);
            });
  }

  LiveState<AsyncState<String, Issue>> withRowOfList(Source<String, Issue> detail) {
    return detail.withPlaceholder(
        lists.of(LENDER),
        (id, rows) -> rows.stream().filter(row -> row.id().equals(id)).findAny().orElse(null));
  }

  boolean hasLender() {
    return lists.cache().contains(LENDER);
  }

  boolean hasInMemory(String args) {
    return play.hasCaches()
        && Stream.of(lists, feeds, details).anyMatch(source -> source.cache().contains(args));
  }

  /** Returns whether the key has been evicted, with no screen left to keep it open. */
  boolean hasLetGoOf(String args) {
    return play.has(Script.Option.SMALL_CACHES)
        && !hasInMemory(args)
        && screens.keySet().stream().noneMatch(name -> name.startsWith(args));
  }

  void leaveAll() {
    screens.values().forEach(Screen::leave);
    screens.clear();
  }

  /** A lane or a fork forgets its arguments at a log-out, so the app has to open it anew. */
  void leaveUnbound() {
    List.copyOf(screens.keySet()).stream()
        .filter(name -> name.contains(" "))
        .forEach(name -> screens.remove(name).leave());
  }

  void leaveForSwitch() {
    screens.values().removeIf(Screen::leavesForSwitch);
  }

  void logIn() {
    screens.values().forEach(Screen::noteUser);
    if (!play.has(Script.Option.ONE_CALL_SWITCH)) {
      sources.forEach(source -> source.mergePayload(Map.of(USER, play.user)));
    }
    start();
  }

  void invalidate() {
    registry.invalidateTag(TAG);
  }

  /** The future completes when all is stored. */
  CompletableFuture<?> exit() {
    leaveAll();
    started = false;
    mutations.get(Edit.Kind.LABEL).close();
    return outbox
        .closeAsync()
        .thenCompose(
            unused ->
                CompletableFuture.allOf(
                    sources.stream().map(Source::closeAsync).toArray(CompletableFuture<?>[]::new)));
  }

  @Override
  public Subscription schedule(Duration delay, Runnable task) {
    return play.time.schedule(
        delay,
        () -> {
          if (!crashed) {
            task.run();
            play.judge();
          }
        });
  }

  @Override
  public long nanoTime() {
    return play.time.nanoTime();
  }

  @Override
  public long currentTimeMillis() {
    return play.time.currentTimeMillis();
  }
}
