package dev.asyncstate.samples.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.net.URLDecoder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a handler may read of an incoming request. */
final class Request {
  static final int MAX_PARAMETER_LENGTH = 100;

  private final HttpExchange exchange;

  Request(HttpExchange exchange) {
    this.exchange = exchange;
  }

  @Nullable String header(String name) {
    return exchange.getRequestHeaders().getFirst(name);
  }

  /** Returns a decoded query parameter. One that is missing or too long is a 400. */
  String parameter(String name) {
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    for (String pair : query.split("&", -1)) {
      if (pair.startsWith(name + "=")) {
        String value = URLDecoder.decode(pair.substring(name.length() + 1), UTF_8);
        if (value.length() > MAX_PARAMETER_LENGTH) {
          throw new ServiceException(
              400, "Parameter " + name + " is longer than " + MAX_PARAMETER_LENGTH + " characters");
        }
        return value;
      }
    }
    throw new ServiceException(400, "Parameter " + name + " is missing");
  }

  /** Returns a parameter that is a whole number from 1 to {@code max}. Any other is a 400. */
  int count(String name, int max) {
    String text = parameter(name);
    int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    if (value < 1 || value > max) {
      throw new ServiceException(
          400, "Parameter " + name + " must be from 1 to " + max + ", but was " + text);
    }
    return value;
  }
}
