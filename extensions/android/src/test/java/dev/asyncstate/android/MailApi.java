package dev.asyncstate.android;

import java.util.concurrent.CompletableFuture;

interface MailApi {
  CompletableFuture<Integer> countUnread(String folder);

  void log(String message);
}
