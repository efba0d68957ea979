package io.mrcmon.core.models.policy;

import java.math.BigDecimal;
import java.util.List;

/**
 * A policy's parameter.
 *
 * @param candidates the values that tuning tries; empty if it is not tuned
 */
public record Parameter(
    String name, double initial, double min, double max, boolean whole, List<Double> candidates) {

  static Parameter share(String name, double initial, double min, double max, Double... tried) {
    return new Parameter(name, initial, min, max, false, List.of(tried));
  }

  static Parameter count(String name, int initial, int min, int max, Double... tried) {
    return new Parameter(name, initial, min, max, true, List.of(tried));
  }

  double parse(String text) {
    try {
      double value =
          !whole && text.endsWith("%")
              ? new BigDecimal(text.substring(0, text.length() - 1) + "e-2").doubleValue()
              : new BigDecimal(text).doubleValue();
      if (value >= min && value <= max && (!whole || value == Math.rint(value))) {
        return value;
      }
      throw new IllegalArgumentException(expected(text));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(expected(text), e);
    }
  }

  static String format(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private String expected(String text) {
    return "%s must be a %s from %s to %s, not '%s'"
        .formatted(name, whole ? "whole number" : "number", format(min), format(max), text);
  }
}
