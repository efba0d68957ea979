package io.mrcmon.cli.output;

import io.mrcmon.formats.text.Printable;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/** Aligned columns. One whose cells all start with a digit or a sign is set to the right. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(List<String> header) {
    add(header);
  }

  public Table(String... header) {
    this(List.of(header));
  }

  public void add(List<String> cells) {
    rows.add(cells.stream().map(Printable::text).toList());
  }

  public void add(String... cells) {
    add(List.of(cells));
  }

  public void print(PrintStream out) {
    int columns = rows.get(0).size();
    int[] widths = new int[columns];
    boolean[] left = new boolean[columns];
    for (int r = 0; r < rows.size(); r++) {
      for (int c = 0; c < columns; c++) {
        String cell = rows.get(r).get(c);
        widths[c] = Math.max(widths[c], cell.length());
        left[c] |= r > 0 && !cell.isEmpty() && "0123456789+-".indexOf(cell.charAt(0)) < 0;
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < columns; c++) {
        String padding = " ".repeat(widths[c] - row.get(c).length());
        line.append("  ").append(left[c] ? row.get(c) + padding : padding + row.get(c));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
