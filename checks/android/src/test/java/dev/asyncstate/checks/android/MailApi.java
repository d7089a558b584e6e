package dev.asyncstate.checks.android;

import java.util.concurrent.CompletableFuture;

interface MailApi {
  CompletableFuture<Integer> countUnread(String folder);

  void log(String message);
}
