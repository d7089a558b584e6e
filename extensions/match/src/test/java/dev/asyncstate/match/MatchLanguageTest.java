package dev.asyncstate.match;

import static java.util.Collections.nCopies;
import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class MatchLanguageTest {
  private static final MatchLanguage STANDARD = MatchLanguage.standard();

  private record Person(int age, Object home) {
    @SuppressWarnings({"unused", "EffectivelyPrivate"}) // A path must not find it.
    public int retire() {
      return age;
    }
  }

  static class Bean {
    int reads;

    public Map<String, Integer> getHome() {
      reads++;
      return Map.of("floor", 3, "rooms", 2);
    }

    public boolean isOpen() {
      return true;
    }

    public Optional<String> getNick() {
      return Optional.of("Al");
    }

    public String getBroken() {
      throw new IllegalStateException();
    }

    public Object getLoader() {
      return Bean.class.getClassLoader();
    }

    public static int getShared() {
      return 1;
    }

    public int next() {
      return ++reads;
    }

    public int getAndCount() {
      return ++reads;
    }
  }

  @Test
  void entriesAreAndAndListsAreOr() {
    assertThat(STANDARD.compile(Map.of("age", Map.of("greaterThan", 21, "lessThan", 58))))
        .accepts(new Person(22, null), Map.of("age", 57.5))
        .rejects(new Person(21, null), Map.of("age", 58L), Map.of("age", "30"), Map.of(), 7, null);
    assertThat(STANDARD.compile(Map.of("age", List.of(1, Map.of("greaterThanOrEqual", 9)))))
        .accepts(new Person(1, null), new Person(9, null))
        .rejects(new Person(8, null));
    assertThat(STANDARD.compile(Map.of())).accepts(1, null);
    assertThat(STANDARD.compile(Map.of("a", List.of()))).rejects(Map.of("a", List.of()));
  }

  @Test
  void pathsCrossRecordsBeansAndMaps() {
    assertThat(STANDARD.compile(Map.of("home.home.floor", 3, "home.open", true, "home.nick", "Al")))
        .accepts(new Person(1, new Bean()))
        .rejects(new Person(1, null));
    assertThat(STANDARD.compile(Map.of("isOpen", true))).accepts(new Bean());
    assertThat(STANDARD.compile(Map.of("a.b", 1))).accepts(Map.of("a.b", 1));
    assertThat(STANDARD.compile(Map.of(".in", 1))).accepts(Map.of("in", 1));
    assertThat(STANDARD.compile(Map.of("year", 2020))).accepts(LocalDate.of(2020, 1, 1));
    assertThat(STANDARD.compile(Map.of("cause.message", "x")))
        .accepts(new RuntimeException(new Exception("x")));
    assertThat(STANDARD.compile(Map.of("empty", true))).accepts(List.of(), new ArrayList<>(), "");
  }

  @Test
  void whatCannotBeReadIsFalseAndItsNegationTrue() {
    Object[] unreadable = {new Bean(), Map.of(), new TreeMap<>(Map.of(1, 1)), null};
    assertThat(STANDARD.compile(Map.of("broken", "x"))).rejects(unreadable);
    assertThat(STANDARD.compile(Map.of("broken", Map.of("!not", "x")))).accepts(unreadable);
    assertThat(STANDARD.compile(Map.of("broken", Map.of("exists", false)))).accepts(unreadable);
    assertThat(STANDARD.compile(singletonMap("home", null)))
        .accepts(new Person(1, null))
        .rejects(Map.of());
  }

  @Test
  void pathsReachOnlyData() {
    Bean bean = new Bean();
    for (String name : List.of("class", "getClass", "loader", "shared", "next", "andCount")) {
      assertThat(STANDARD.compile(Map.of(name, Map.of("exists", true)))).as(name).rejects(bean);
    }
    assertThat(bean.reads).isZero();
    for (String name : List.of("name", "declaringClass", "retire", "hashCode", "stackTrace")) {
      assertThat(STANDARD.compile(Map.of(name, Map.of("exists", true))))
          .as(name)
          .rejects(String.class, Thread.currentThread(), DayOfWeek.MONDAY, new Person(1, null))
          .rejects(new File("a"), new Exception(), new AtomicInteger());
    }
    assertThat(STANDARD.compile(Map.of("class", "A"))).accepts(Map.of("class", "A"));
  }

  @Test
  void numbersCompareByValue() {
    assertThat(is("equals", 1)).accepts(1L, 1.0, 1f, BigInteger.ONE, new BigDecimal("1.00"));
    assertThat(is("equals", 0.1)).accepts(0.1f, new BigDecimal("0.1"));
    assertThat(is("equals", 0)).accepts(-0.0).rejects("0", false);
    assertThat(is("equals", 0x1p62)).accepts(1L << 62).rejects((1L << 62) + 1);
    assertThat(is("equals", Double.NaN)).rejects(Double.NaN);
    assertThat(is("greaterThan", new BigDecimal("1e400")))
        .accepts(Double.POSITIVE_INFINITY)
        .rejects(Double.NaN, Double.MAX_VALUE);
  }

  @Test
  void operatorsKnowTextEnumsTimesAndCollections() {
    assertThat(is("equals", "MONDAY")).accepts(DayOfWeek.MONDAY).rejects(DayOfWeek.FRIDAY);
    assertThat(is("lessThan", "FRIDAY")).accepts(DayOfWeek.MONDAY).rejects(DayOfWeek.SUNDAY);
    assertThat(is("lessThanOrEqual", Instant.EPOCH)).accepts(Instant.EPOCH).rejects(Instant.MAX, 1);
    assertThat(is("contains", 2L)).accepts(new int[] {1, 2}, Set.of(2.0)).rejects("2", List.of());
    assertThat(is("contains", "b")).accepts("abc", Map.of("b", 1)).rejects(List.of("abc"));
    assertThat(is("startsWith", "ab")).accepts("abc").rejects("cab", 1);
    assertThat(is("in", new long[] {1, 2})).accepts(2).rejects(3, null);
    assertThat(is("equals", List.of(1, 2)))
        .accepts(new long[] {1, 2}, Set.of(2, 1))
        .rejects(List.of(2, 1), List.of(1, 2, 3));
    assertThat(is("equals", Map.of("a", 1))).accepts(Map.of("a", 1.0)).rejects(Map.of("a", 2));
  }

  @Test
  void laterChangesToTheQueryAreIgnored() {
    List<Integer> choices = new ArrayList<>(List.of(1));
    Predicate<Object> compiled = is("in", choices);
    choices.set(0, 2);
    assertThat(compiled).accepts(1).rejects(2);
  }

  @Test
  void usersSupplyOperatorsAndRenameNot() {
    MatchLanguage own =
        MatchLanguage.empty()
            .withNotKey("no")
            .withDefinition("unlike", operand -> Map.of("no", Map.of("like", operand)))
            .withOperator("like", (value, text) -> value.toString().equalsIgnoreCase("" + text));
    assertThat(own.compile(Map.of("a", Map.of("unlike", "x"))))
        .accepts(Map.of("a", "y"), Map.of())
        .rejects(Map.of("a", "X"));
    refused(own, Map.of("a", 1), "'equals'", "[like, unlike]");
    assertThatIllegalArgumentException().isThrownBy(() -> own.withNotKey("like"));
  }

  @Test
  void badQueriesAreRefusedWithTheirPath() {
    refused(STANDARD, Map.of("a", Map.of("b", Map.of("over", 1))), "$.a.b.over", "greaterThan");
    refused(STANDARD, Map.of("a", Map.of("between", List.of(1, 2))), "$.a.between");
    refused(STANDARD, Map.of("a", Map.of(1, 1)), "$.a", "string");
    for (String operator : List.of("in", "exists", "startsWith", "lessThan")) {
      refused(STANDARD, Map.of("a", singletonMap(operator, null)), "$.a." + operator);
    }
    MatchLanguage cyclic =
        STANDARD
            .withDefinition("p", operand -> Map.of("q", operand))
            .withDefinition("q", operand -> Map.of("p", operand));
    refused(cyclic, Map.of("p", 1), "p -> q -> p");
  }

  @Test
  void depthAndSizeAreLimited() {
    Map<String, Object> endless = new HashMap<>();
    endless.put("a", endless);
    refused(STANDARD, endless, "too deep");
    refused(STANDARD, Map.of("equals", endless), "too deep");
    refused(STANDARD, Map.of("a.".repeat(32) + "a", 1), "too deep");
    refused(STANDARD, Map.of("a", nCopies(10_000, 1)), "too large");
    refused(STANDARD, Map.of("in", nCopies(10_000, 1)), "too large");
    assertThat(is("in", nCopies(9_999, 1))).accepts(1);
  }

  @Test
  void optimizationSharesLookUpsAndDropsRepeats() {
    Map<String, ?> query = new TreeMap<>(Map.of("home.floor", List.of(1, 1, 3), "home.rooms", 2));
    Bean shared = new Bean();
    Bean plain = new Bean();

    assertThat(STANDARD.compile(query))
        .accepts(shared)
        .hasToString(
            "all(any($.home.floor equals 1, $.home.floor equals 3), $.home.rooms equals 2)");
    assertThat(STANDARD.withoutOptimization().compile(query)).accepts(plain);
    assertThat(shared.reads).isEqualTo(1);
    assertThat(plain.reads).isEqualTo(4);
  }

  private static Predicate<Object> is(String operator, Object operand) {
    return STANDARD.compile(Map.of(operator, operand));
  }

  private static void refused(MatchLanguage language, Map<String, ?> query, String... words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> language.compile(query))
        .withMessageContainingAll(words);
  }
}
