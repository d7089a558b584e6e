package dev.asyncstate.android;

import static java.time.Duration.ofSeconds;

import androidx.lifecycle.ViewModel;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Source;
import dev.asyncstate.Unobserved;

@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to wait for the last write.
final class InboxViewModel extends ViewModel {
  final Source<String, Integer> unread;

  InboxViewModel(MailApi api, Scheduler scheduler) {
    unread =
        Source.<String, Integer>builder()
            .async(
                run -> {
                  run.onAbort(() -> api.log("dropped " + run.getArgs()));
                  return api.countUnread(run.getArgs());
                })
            .whenUnobserved(ofSeconds(5), Unobserved.ABORT, Unobserved.PAUSE_POLLING)
            .scheduler(scheduler)
            .build();
    addCloseable(unread::closeAsync);
    unread.poll("inbox", ofSeconds(30));
  }
}
