package dev.asyncstate.checks.api;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The API listing of a release, which every later listing must contain. */
final class Baseline {
  private final Set<String> promises;

  Baseline(String listing) {
    promises = promises(listing);
  }

  /** Each released line that the listing lacks, with a member named after its type's header. */
  List<String> missingFrom(String listing) {
    Set<String> kept = promises(listing);
    return promises.stream().filter(promise -> !kept.contains(promise)).toList();
  }

  private static Set<String> promises(String listing) {
    Set<String> promises = new LinkedHashSet<>();
    String header = "";
    for (String line : listing.replace("@Deprecated ", "").lines().toList()) {
      if (line.startsWith(" ")) {
        promises.add(header + " | " + line.strip());
      } else if (!line.isEmpty()) {
        header = line;
        promises.add(header);
      }
    }
    return promises;
  }
}
