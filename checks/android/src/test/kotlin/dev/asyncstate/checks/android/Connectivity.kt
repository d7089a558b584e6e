package dev.asyncstate.checks.android

import android.net.ConnectivityManager
import android.net.Network
import dev.asyncstate.Signal

// Compiled for the manual, and never run: ConnectivityManager needs a device.
fun onlineSignal(connectivity: ConnectivityManager): Signal {
    val online = Signal(false)
    connectivity.registerDefaultNetworkCallback(
        object : ConnectivityManager.NetworkCallback() {
            override fun onAvailable(network: Network) = online.set(true)

            override fun onLost(network: Network) = online.set(false)
        },
    )
    return online
}
