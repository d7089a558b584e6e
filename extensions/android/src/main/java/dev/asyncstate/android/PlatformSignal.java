package dev.asyncstate.android;

import android.content.Context;
import android.net.ConnectivityManager;
import android.net.Network;
import android.net.NetworkCapabilities;
import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleOwner;
import dev.asyncstate.Signal;
import dev.asyncstate.Subscription;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A {@link Signal} that Android feeds until this is closed. Make each once, and share it. */
public final class PlatformSignal implements Subscription {
  private final Signal signal;
  private final Subscription feed;
  private final AtomicBoolean closed = new AtomicBoolean();

  private PlatformSignal(Signal signal, Subscription feed) {
    this.signal = signal;
    this.feed = feed;
  }

  /**
   * Is on while Android has validated the default network, so it is off behind a captive portal.
   * Needs the {@code ACCESS_NETWORK_STATE} permission.
   */
  public static PlatformSignal online(Context context) {
    Objects.requireNonNull(context, "context must not be null");
    ConnectivityManager manager =
        context.getApplicationContext().getSystemService(ConnectivityManager.class);
    Signal online = new Signal(false);
    DefaultNetwork callback = new DefaultNetwork(online);
    manager.registerDefaultNetworkCallback(callback);
    // Asked after registering, so that a network that is lost in between is not missed.
    Network active = manager.getActiveNetwork();
    callback.startWith(active, active == null ? null : manager.getNetworkCapabilities(active));
    return new PlatformSignal(online, () -> manager.unregisterNetworkCallback(callback));
  }

  /**
   * Is on while the owner is resumed. Pass {@code ProcessLifecycleOwner.get()}: an activity would
   * turn it off and on at each rotation. Call it on the main thread.
   */
  public static PlatformSignal focus(LifecycleOwner owner) {
    MainThread.require("focus");
    Signal focused = new Signal(false);
    Subscription gate =
        Gate.open(
            owner,
            Lifecycle.State.RESUMED,
            () -> {
              focused.set(true);
              return () -> focused.set(false);
            });
    return new PlatformSignal(focused, gate);
  }

  /** Returns the signal, for {@code reloadOn} or {@code waitWhileOffline}. */
  public Signal getSignal() {
    return signal;
  }

  /**
   * Releases the callback. An online signal keeps its last value, and a focus signal goes off. Safe
   * from any thread, and harmless when repeated.
   */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      feed.close();
    }
  }

  private static final class DefaultNetwork extends ConnectivityManager.NetworkCallback {
    private final Signal online;
    private @Nullable Network current;
    private boolean heard;

    DefaultNetwork(Signal online) {
      this.online = online;
    }

    synchronized void startWith(
        @Nullable Network network, @Nullable NetworkCapabilities capabilities) {
      if (!heard && network != null && capabilities != null) {
        onCapabilitiesChanged(network, capabilities);
      }
    }

    @Override
    public synchronized void onCapabilitiesChanged(
        Network network, NetworkCapabilities capabilities) {
      heard = true;
      current = network;
      online.set(capabilities.hasCapability(NetworkCapabilities.NET_CAPABILITY_VALIDATED));
    }

    @Override
    public synchronized void onLost(Network network) {
      heard = true;
      if (network.equals(current)) {
        online.set(false);
      }
    }
  }
}
