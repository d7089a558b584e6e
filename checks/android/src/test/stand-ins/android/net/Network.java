package android.net;

/** Stands in for Android's class, which needs native code. */
public class Network {}
