package dev.asyncstate.match;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An entry of a language's dictionary. It throws to refuse an operand. */
interface Operator {
  /** Decides by itself. The predicate also sees nulls and {@link Values#MISSING}. */
  interface Test extends Operator {
    Predicate<@Nullable Object> bind(@Nullable Object operand);
  }

  /** Stands for a query over other operators. */
  interface Definition extends Operator {
    Map<String, ?> expand(@Nullable Object operand);
  }

  static Object required(@Nullable Object operand) {
    if (operand == null) {
      throw new IllegalArgumentException("the operand cannot be null");
    }
    return operand;
  }
}
