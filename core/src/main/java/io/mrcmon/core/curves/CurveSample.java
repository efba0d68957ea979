package io.mrcmon.core.curves;

import java.util.List;

/**
 * What a model counted for one policy, over its life and over the open epoch.
 *
 * @param references those that this curve saw: fewer than the volume's if it was added later
 * @param bound whether the curve needs knowledge of the future, so that no cache can run it
 * @param notes what a reader must know, such as that the curve started cold
 */
public record CurveSample(
    String policy,
    long references,
    long epochReferences,
    boolean bound,
    List<String> notes,
    List<PointSample> points) {}
