package io.mrcmon.cli.output;

import io.mrcmon.formats.text.Printable;
import java.io.PrintStream;

/** The CSV that {@code analyze}, {@code simulate} and {@code history mrc} share. */
public final class CurveCsv {
  private final PrintStream out;

  /** Writes the header. */
  public CurveCsv(PrintStream out) {
    this.out = out;
    out.println("volume,policy,size_bytes,references,misses,miss_ratio,margin");
  }

  /**
   * Quotes text where needed. Text that a spreadsheet would run as a formula gets an apostrophe
   * first.
   */
  public static String field(String text) {
    String safe = Printable.text(text);
    String visible = safe.stripLeading();
    if (!visible.isEmpty() && "=+-@".indexOf(visible.charAt(0)) >= 0) {
      safe = "'" + safe;
    }
    boolean plain = safe.chars().noneMatch(c -> c == ',' || c == '"' || c == ';');
    return plain ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }

  public void row(
      String volume, String policy, long sizeBytes, long references, double misses, double margin) {
    out.println(
        String.join(
            ",",
            field(volume),
            field(policy),
            Long.toString(sizeBytes),
            Long.toString(references),
            Long.toString(Math.round(misses)),
            ratio(references == 0 ? 0 : misses / references),
            ratio(margin)));
  }

  private static String ratio(double value) {
    return value == 0 ? "0" : Printable.decimal(value, 6);
  }
}
