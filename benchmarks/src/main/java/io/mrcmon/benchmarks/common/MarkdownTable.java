package io.mrcmon.benchmarks.common;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints a Markdown table, a row at a time, so that a slow benchmark shows its progress. */
public final class MarkdownTable {
  private MarkdownTable() {}

  public static void header(String... names) {
    System.out.println();
    row((Object[]) names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  /** A {@code double} gets three decimals. */
  public static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double ratio
                        ? String.format(Locale.ROOT, "%.3f", ratio)
                        : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }
}
