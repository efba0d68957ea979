package io.mrcmon.core.curves;

import java.util.Arrays;
import java.util.List;

/** The lower convex hull of a curve (Andrew's monotone chain). */
public final class LowerHull {
  private LowerHull() {}

  /** The indexes of the corners of the hull, given strictly ascending {@code xs}. */
  public static int[] of(double[] xs, double[] ys) {
    int[] hull = new int[xs.length];
    int size = 0;
    for (int c = 0; c < xs.length; c++) {
      while (size >= 2) {
        int a = hull[size - 2];
        int b = hull[size - 1];
        if ((ys[b] - ys[a]) * (xs[c] - xs[a]) < (ys[c] - ys[a]) * (xs[b] - xs[a])) {
          break;
        }
        size--;
      }
      hull[size++] = c;
    }
    return Arrays.copyOf(hull, size);
  }

  /** The sizes at the corners of a curve's hull, from 0, where everything misses. */
  static List<Long> sizes(List<Point> points) {
    double[] sizes = new double[points.size() + 1];
    double[] ratios = new double[points.size() + 1];
    ratios[0] = 1;
    for (int i = 0; i < points.size(); i++) {
      sizes[i + 1] = (double) points.get(i).sizeBytes();
      ratios[i + 1] = points.get(i).missRatio();
    }
    return Arrays.stream(of(sizes, ratios))
        .mapToObj(corner -> corner == 0 ? 0 : points.get(corner - 1).sizeBytes())
        .toList();
  }
}
