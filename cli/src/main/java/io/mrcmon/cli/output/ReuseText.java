package io.mrcmon.cli.output;

import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.models.lease.LeaseReport;
import io.mrcmon.core.models.pattern.CallerReport;
import io.mrcmon.core.models.pattern.PatternReport;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Parsers;
import io.mrcmon.formats.text.Printable;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;

/** A volume's callers, access patterns and leases, for a terminal. */
public final class ReuseText {
  private static final int MAX_ROWS = 5;

  /** A program counter, file or run with a smaller share of the references gets no row. */
  private static final double MIN_SHARE = 0.01;

  private ReuseText() {}

  /** Prints whichever of the two reports the message has. */
  public static void print(Tuning tuning, PrintStream out) {
    Optional.ofNullable(tuning.patterns()).ifPresent(patterns -> printPatterns(patterns, out));
    Optional.ofNullable(tuning.leases()).ifPresent(leases -> printLeases(leases, out));
  }

  /** Prints which program counters miss, if the message says. */
  public static void printCallers(Tuning tuning, PrintStream out) {
    CallerReport report = tuning.callers();
    if (report == null) {
      return;
    }
    out.printf(
        "  Misses by caller, with %s of %s%s, over the whole input:%n",
        Sizes.format(report.sizeBytes()),
        report.policy(),
        report.standsInFor() == null ? "" : " in place of " + report.standsInFor());
    Table table =
        new Table("references", "misses", "miss ratio", "margin", "of all misses", "caller");
    for (CallerReport.Caller caller : report.heaviest()) {
      String margin = Printable.decimal(caller.margin(), 3);
      table.add(callerRow(report, caller.references(), caller.misses(), margin, caller.name()));
    }
    CallerReport.Rest rest = report.rest();
    if (rest.references() > 0) {
      table.add(callerRow(report, rest.references(), rest.misses(), "", "(all the rest)"));
    }
    table.print(out);
    out.println();
  }

  private static List<String> callerRow(
      CallerReport report, long references, long misses, String margin, String name) {
    return List.of(
        Printable.count(references),
        Printable.count(misses),
        Printable.decimal((double) misses / (double) references, 3),
        margin,
        percent((double) misses / (double) Math.max(1, report.totalMisses())),
        name);
  }

  private static void printPatterns(PatternReport report, PrintStream out) {
    String source =
        switch (report.source()) {
          case PC -> "program counter";
          case FILE -> "file (no pc)";
          case ADDRESS_RUN -> "address run (no pc or file)";
        };
    PatternReport.Mix mix = report.lifetimeMix();
    out.printf(
        "  Patterns by %s: %s sequential, %s looping, %s other.%n",
        source, percent(mix.sequential()), percent(mix.looping()), percent(mix.other()));
    List<PatternReport.Context> heavy =
        report.contexts().stream()
            .filter(each -> each.share() >= MIN_SHARE)
            .limit(MAX_ROWS)
            .toList();
    if (!heavy.isEmpty()) {
      Table table = new Table("recent share", "pattern", "period", "advice", "context");
      for (PatternReport.Context context : heavy) {
        Long period = context.periodReferences();
        table.add(
            percent(context.share()),
            Parsers.name(context.pattern()),
            period == null ? "" : Printable.count(period),
            Parsers.name(context.advice()),
            context.name());
      }
      table.print(out);
    }
    out.println();
  }

  /** Leases that no epoch has tried yet have only a prediction, so they are left to the JSON. */
  private static void printLeases(LeaseReport report, PrintStream out) {
    LeaseReport.Outcome achieved = report.lifetime();
    if (achieved != null) {
      out.printf(
          "  Leases learned each epoch for %s%s missed %s in the next, at an average size of %s.%n%n",
          Sizes.format(report.targetSizeBytes()),
          report.targetAssumed() ? " (a quarter of the footprint)" : "",
          Printable.decimal(achieved.missRatio(), 3),
          Sizes.format(achieved.averageSizeBytes()));
    }
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }
}
