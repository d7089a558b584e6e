package dev.asyncstate.android;

import static org.assertj.core.api.Assertions.assertThat;
import static org.robolectric.Shadows.shadowOf;

import android.content.Context;
import android.net.ConnectivityManager;
import android.net.Network;
import android.net.NetworkCapabilities;
import dev.asyncstate.Source;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.shadows.ShadowNetwork;
import org.robolectric.shadows.ShadowNetworkCapabilities;

@RunWith(RobolectricTestRunner.class)
public class PlatformSignalTest {
  private final Context context = RuntimeEnvironment.getApplication();
  private final ConnectivityManager manager = context.getSystemService(ConnectivityManager.class);
  private final List<Boolean> seen = new ArrayList<>();

  @Test
  public void onlineMeansAValidatedDefaultNetwork() {
    shadowOf(manager).setActiveNetworkInfo(null);
    PlatformSignal online = PlatformSignal.online(context);
    online.getSignal().subscribe(seen::add);
    var callback = shadowOf(manager).getNetworkCallbacks().iterator().next();
    Network wifi = ShadowNetwork.newInstance(1);
    Network mobile = ShadowNetwork.newInstance(2);

    callback.onAvailable(wifi);
    callback.onCapabilitiesChanged(wifi, ShadowNetworkCapabilities.newInstance());
    assertThat(seen).containsExactly(false);
    callback.onCapabilitiesChanged(wifi, validated());
    callback.onCapabilitiesChanged(mobile, validated());
    callback.onLost(wifi);
    assertThat(seen).containsExactly(false, true);
    callback.onLost(mobile);
    assertThat(seen).containsExactly(false, true, false);
  }

  @Test
  public void onlineStartsOnWithANetworkAndCanBeReleased() {
    shadowOf(manager).setNetworkCapabilities(manager.getActiveNetwork(), validated());
    PlatformSignal online = PlatformSignal.online(context);
    assertThat(online.getSignal().getState()).isTrue();
    assertThat(shadowOf(manager).getNetworkCallbacks()).hasSize(1);

    online.close();
    online.close();
    assertThat(shadowOf(manager).getNetworkCallbacks()).isEmpty();
  }

  @Test
  public void focusReloadsAWatchedSourceAtEachResumeUntilItIsReleased() {
    Screen process = new Screen();
    process.show();
    PlatformSignal focus = PlatformSignal.focus(process);
    List<String> runs = new ArrayList<>();
    Source<String, Boolean> source =
        Source.<String, Boolean>builder()
            .sync(run -> runs.add(run.getArgs()))
            .reloadOn(focus.getSignal())
            .build();
    source.subscribe(state -> {});
    source.run("zones");
    process.pause();
    assertThat(runs).hasSize(1);
    process.show();
    assertThat(runs).hasSize(2);

    focus.close();
    assertThat(process.getLifecycle().getObserverCount()).isZero();
  }

  private static NetworkCapabilities validated() {
    NetworkCapabilities capabilities = ShadowNetworkCapabilities.newInstance();
    shadowOf(capabilities).addCapability(NetworkCapabilities.NET_CAPABILITY_VALIDATED);
    return capabilities;
  }
}
