package dev.asyncstate.traces;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads traces. The README beside the recorded file gives the format. */
public final class Traces {
  private Traces() {}

  /** Returns every recorded trace. Both the Java and the Kotlin tests replay them all. */
  public static List<Trace> recorded() {
    try (InputStream file = Traces.class.getResourceAsStream("async-states.txt")) {
      return parse(new String(file.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** Parses the text, or throws with the first line that makes no sense. */
  public static List<Trace> parse(String text) {
    List<Trace> traces = new ArrayList<>();
    for (String line : text.lines().map(String::strip).filter(each -> !each.isEmpty()).toList()) {
      try {
        read(List.of(line.split(" +")), traces);
      } catch (IllegalArgumentException | IndexOutOfBoundsException cause) {
        throw new IllegalArgumentException("Bad trace line: " + line, cause);
      }
    }
    return traces;
  }

  private static void read(List<String> words, List<Trace> traces) {
    if (words.get(0).equals("trace")) {
      traces.add(
          new Trace(
              words.get(1),
              new LinkedHashMap<>(),
              new LinkedHashMap<>(),
              new ArrayList<>(),
              new ArrayList<>(),
              new ArrayList<>()));
      return;
    }
    Trace trace = traces.get(traces.size() - 1);
    switch (words.get(0)) {
      case "config" -> trace.config().putAll(numbers(from(1, words)));
      case "arg" -> trace.scripts().put(words.get(1), script(numbers(from(2, words))));
      case "at" -> trace.steps().add(step(words));
      case "call" -> trace.expectedCalls().add(String.join(" ", from(1, words)));
      case "state" -> trace.expectedStates().add(String.join(" ", from(1, words)));
      default -> throw new IllegalArgumentException("Unknown first word");
    }
  }

  private static Trace.Step step(List<String> words) {
    Trace.Action action = Trace.Action.valueOf(words.get(2).toUpperCase(Locale.ROOT));
    return new Trace.Step(
        Long.parseLong(words.get(1)), action, action == Trace.Action.ABORT ? "" : words.get(3));
  }

  private static Trace.Script script(Map<String, Long> fields) {
    if (!fields.containsKey("latency") || !fields.containsKey("failures")) {
      throw new IllegalArgumentException("An arg needs latency and failures");
    }
    return new Trace.Script(fields.get("latency"), fields.get("failures"));
  }

  private static Map<String, Long> numbers(List<String> pairs) {
    Map<String, Long> numbers = new LinkedHashMap<>();
    for (String pair : pairs) {
      int equals = pair.indexOf('=');
      numbers.put(pair.substring(0, equals), Long.parseLong(pair.substring(equals + 1)));
    }
    return numbers;
  }

  private static List<String> from(int index, List<String> words) {
    return words.subList(index, words.size());
  }
}
