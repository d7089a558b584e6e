package android.net;

import java.util.function.Consumer;

/** Stands in for Android's class. The test plays the system, through {@link #accept}. */
public class ConnectivityManager implements Consumer<Boolean> {
  private NetworkCallback callback;

  public void registerDefaultNetworkCallback(NetworkCallback callback) {
    this.callback = callback;
  }

  @Override
  public void accept(Boolean connected) {
    if (connected) {
      callback.onAvailable(new Network());
    } else {
      callback.onLost(new Network());
    }
  }

  public static class NetworkCallback {
    public void onAvailable(Network network) {}

    public void onLost(Network network) {}
  }
}
