import dev.asyncstate.AsyncState;
import dev.asyncstate.AsyncState.Aborted;
import dev.asyncstate.AsyncState.Failure;
import dev.asyncstate.AsyncState.Initial;
import dev.asyncstate.AsyncState.Pending;
import dev.asyncstate.AsyncState.Success;
import dev.asyncstate.Source;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

final class SwitchOverStates {
  public static void main(String[] args) {
    try (Source<Void, String> name = Source.<Void, String>builder().build()) {
      name.subscribe(state -> System.out.println(label(state)));
      CompletableFuture<String> reply = new CompletableFuture<>();
      name.set(reply);
      reply.complete("Ada");
      name.fail(new IOException("offline"));
      name.set(new CompletableFuture<>());
    }
  }

  private static String label(AsyncState<Void, String> state) {
    return switch (state) {
      case Initial<Void, String> initial -> "Type a name";
      case Pending<Void, String> pending -> "Loading";
      case Success<Void, String> success -> "Hi " + success.getData();
      case Failure<Void, String> failure -> "Sorry: " + failure.getError().getMessage();
      case Aborted<Void, String> aborted -> "Stopped";
    };
  }
}
