package dev.asyncstate.samples.server;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The service's one valid bearer token. Issuing a new one expires the one before. */
final class Tokens {
  private volatile String valid = UUID.randomUUID().toString();

  String issue() {
    String token = UUID.randomUUID().toString();
    valid = token;
    return token;
  }

  void check(@Nullable String authorization) {
    if (!("Bearer " + valid).equals(authorization)) {
      throw new ServiceException(401, "The token has expired");
    }
  }
}
