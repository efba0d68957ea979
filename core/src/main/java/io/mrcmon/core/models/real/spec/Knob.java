package io.mrcmon.core.models.real.spec;

import io.mrcmon.core.support.units.Sizes;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/**
 * One setting of a real cache.
 *
 * @param initial the value when none is typed
 * @param allowed the values that it takes, in words
 * @param accepts whether a value in its standard spelling is allowed
 * @param alternatives given a value, the others that trials race against it
 * @param emptiesCache whether a change loses the cached data
 */
public record Knob(
    String name,
    String initial,
    boolean isSize,
    String allowed,
    Predicate<String> accepts,
    Function<String, List<String>> alternatives,
    boolean emptiesCache) {

  /** A choice among words, the first of them the default. Trials try them all. */
  static Knob words(String name, String... words) {
    List<String> all = List.of(words);
    return new Knob(
        name,
        words[0],
        false,
        "one of " + String.join(", ", all),
        all::contains,
        value -> all,
        false);
  }

  static Knob size(String name, String initial, String allowed, LongPredicate accepts) {
    return new Knob(
        name,
        initial,
        true,
        allowed,
        text -> accepts.test(Sizes.parse(text)),
        value -> List.of(),
        false);
  }

  Knob trying(String... values) {
    return new Knob(
        name, initial, isSize, allowed, accepts, value -> List.of(values), emptiesCache);
  }

  /** The same knob, for which trials try these multiples of the present size. */
  Knob tryingMultiples(double... factors) {
    Function<String, List<String>> multiples =
        value ->
            Arrays.stream(factors)
                .mapToObj(factor -> Sizes.exact(Math.round(Sizes.parse(value) * factor)))
                .filter(accepts)
                .toList();
    return new Knob(name, initial, isSize, allowed, accepts, multiples, emptiesCache);
  }

  Knob emptying() {
    return new Knob(name, initial, isSize, allowed, accepts, alternatives, true);
  }

  /** The standard spelling of a typed value. Throws if it is not allowed. */
  String parse(String text) {
    String refusal = name + " must be " + allowed + ", not '" + text + "'";
    String value;
    try {
      value = isSize ? Sizes.exact(Sizes.parse(text)) : text.toLowerCase(Locale.ROOT);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(refusal, e);
    }
    if (!accepts.test(value)) {
      throw new IllegalArgumentException(refusal);
    }
    return value;
  }
}
