package dev.asyncstate.match;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Few names and values, so that random queries repeat their paths and checks. */
class MatchPropertyTest {
  record Pair(Object a, Object b) {}

  private static final List<Object> LEAVES =
      List.of(0, 1, 1L, 1.0, 1.5f, new BigDecimal("2.0"), Double.NaN, "x", "xy");

  @Test
  void optimizedUnoptimizedAndNaiveAgree() {
    int matches = 0;
    int shortened = 0;
    for (int seed = 0; seed < 3_000; seed++) {
      Random random = new Random(seed);
      Map<String, Object> query = query(random, 4);
      Predicate<Object> optimized = MatchLanguage.standard().compile(query);
      Predicate<Object> plain = MatchLanguage.standard().withoutOptimization().compile(query);
      shortened += optimized.toString().length() < plain.toString().length() ? 1 : 0;
      for (int i = 0; i < 20; i++) {
        Object subject = subject(random, 3);
        boolean expected = interpret(query, subject);
        assertThat(List.of(optimized.test(subject), plain.test(subject)))
            .as("seed %d: %s on %s", seed, query, subject)
            .containsOnly(expected);
        matches += expected ? 1 : 0;
      }
    }
    assertThat(matches).as("both answers are common").isBetween(6_000, 54_000);
    assertThat(shortened).as("queries that the optimizer changed").isGreaterThan(300);
  }

  private static Map<String, Object> query(Random random, int depth) {
    Map<String, Object> query = new LinkedHashMap<>();
    for (int n = random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(2); n > 0; n--) {
      switch (random.nextInt(depth == 0 ? 5 : 12)) {
        case 0 -> query.put(pick(random, List.of("equals", "contains")), pick(random, LEAVES));
        case 1 -> query.put(pick(random, List.of("greaterThan", "lessThanOrEqual")), 1);
        case 2 -> query.put("exists", random.nextBoolean());
        case 3 -> query.put("in", List.of(pick(random, LEAVES), pick(random, LEAVES)));
        case 4 -> query.put(pick(random, List.of(".a", "a.b", "!not")), pick(random, LEAVES));
        default -> {
          List<Object> choices = new ArrayList<>();
          for (int i = random.nextInt(4); i > 0; i--) {
            choices.add(query(random, depth - 1));
          }
          query.put(
              pick(random, List.of("a", "b", "a.b", "!not")),
              choices.size() == 1 ? choices.get(0) : choices);
        }
      }
    }
    return query;
  }

  private static Object subject(Random random, int depth) {
    return switch (random.nextInt(depth == 0 ? 3 : 8)) {
      case 0 -> random.nextBoolean() ? null : List.of(pick(random, LEAVES));
      case 1, 2 -> pick(random, LEAVES);
      case 3, 4, 5 -> new Pair(subject(random, depth - 1), subject(random, depth - 1));
      default -> {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("a", subject(random, depth - 1));
        map.put(pick(random, List.of("b", "c")), subject(random, depth - 1));
        yield map;
      }
    };
  }

  private static boolean interpret(Object query, Object value) {
    if (query instanceof Map<?, ?> map) {
      return map.entrySet().stream().allMatch(e -> holds((String) e.getKey(), e.getValue(), value));
    }
    return query instanceof List<?> list
        ? list.stream().anyMatch(choice -> interpret(choice, value))
        : same(query, value);
  }

  private static boolean holds(String key, Object operand, Object value) {
    return switch (key) {
      case "!not" -> !interpret(operand, value);
      case "equals" -> same(operand, value);
      case "greaterThan" -> number(value) > number(operand);
      case "lessThanOrEqual" -> number(value) <= number(operand);
      case "exists" -> operand.equals(value != null);
      case "in" -> interpret(operand, value);
      case "contains" ->
          value instanceof List<?> list
              ? interpret(list, operand)
              : value instanceof String text && operand instanceof String p && text.contains(p);
      case "a.b" -> interpret(operand, read(read(value, "a"), "b"));
      default -> interpret(operand, read(value, key.replace(".", "")));
    };
  }

  private static Object read(Object owner, String name) {
    if (owner instanceof Pair pair) {
      return name.equals("a") ? pair.a() : pair.b();
    }
    return owner instanceof Map<?, ?> map ? map.get(name) : null;
  }

  private static boolean same(Object operand, Object value) {
    return operand instanceof Number ? number(operand) == number(value) : operand.equals(value);
  }

  private static double number(Object value) {
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
