package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.table.Directory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A policy with its parameters, written {@code lirs}, {@code lirs:f=1.5} or {@code
 * 2q:kin=0.2:kout=1}. Two are equal if they behave alike, however they were written.
 */
public final class PolicySpec implements CacheKind {
  public static final PolicySpec LRU = parse("lru");

  private final Policies.Entry entry;
  private final Map<String, Double> values;
  private final String label;

  private PolicySpec(Policies.Entry entry, Map<String, Double> values, String label) {
    this.entry = entry;
    this.values = values;
    this.label = label;
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  public static PolicySpec parse(String text) {
    String label = text.toLowerCase(Locale.ROOT).replace(" ", "");
    String[] parts = label.split(":", -1);
    Policies.Entry entry = Policies.named(parts[0]);
    Map<String, Double> values = new LinkedHashMap<>();
    entry.parameters().forEach(parameter -> values.put(parameter.name(), parameter.initial()));
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      Parameter parameter =
          entry.parameters().stream()
              .filter(known -> pair.length == 2 && known.name().equals(pair[0]))
              .findFirst()
              .orElseThrow(() -> unknownParameter(label, entry.name(), values.keySet()));
      values.put(parameter.name(), parameter.parse(pair[1]));
    }
    return new PolicySpec(entry, values, label);
  }

  /** Whether the text names a policy, be its parameters good or bad. */
  public static boolean isNamedBy(String label) {
    int colon = label.indexOf(':');
    return Policies.names().contains(colon < 0 ? label : label.substring(0, colon));
  }

  public String name() {
    return entry.name();
  }

  /** As it was written, in lower case. */
  @Override
  public String label() {
    return label;
  }

  public double value(String parameter) {
    return Objects.requireNonNull(values.get(parameter), parameter);
  }

  /** The other settings that tuning tries: each differs from this in one parameter. */
  public List<PolicySpec> candidates() {
    List<PolicySpec> candidates = new ArrayList<>();
    for (Parameter parameter : entry.parameters()) {
      for (double value : parameter.candidates()) {
        if (value != value(parameter.name())) {
          candidates.add(with(parameter, value));
        }
      }
    }
    return candidates;
  }

  /** Whether a kind is a policy that a real cache could run. */
  public static boolean isRunnable(CacheKind kind) {
    return kind instanceof PolicySpec && !kind.isBound();
  }

  /** Whether the policy can run on SLIDE lists. */
  public boolean slides() {
    return entry.slides();
  }

  @Override
  public boolean isBound() {
    return entry.factory() == null;
  }

  @Override
  public boolean scalesDownEvenly() {
    return entry.scaling() != Policies.Scaling.UNEVEN;
  }

  @Override
  public boolean needsDenseSample() {
    return entry.scaling() != Policies.Scaling.EVEN;
  }

  @Override
  public boolean startsLateExactly() {
    return entry.startsLateExactly();
  }

  @Override
  public Cache create(int capacityBlocks, boolean exact) {
    if (!isBound()) {
      return create(capacityBlocks);
    }
    return new Opt(
        capacityBlocks, exact ? Long.MAX_VALUE : Math.round(value("window")) * capacityBlocks);
  }

  /** Makes an empty cache of this policy. Throws for OPT, which no real cache can run. */
  public Policy create(int capacityBlocks) {
    return createOn(capacityBlocks, QueueFactory.own(false));
  }

  /**
   * The same, with its nodes in a directory.
   *
   * @param amongOthers whether other caches share the directory
   */
  public Policy createIn(Directory directory, boolean amongOthers, int capacityBlocks) {
    return createOn(capacityBlocks, QueueFactory.in(directory, amongOthers));
  }

  /** The same, unmodified policy on SLIDE lists, so that {@link Policy#split} works. */
  public Policy createSliding(int capacityBlocks) {
    if (!slides()) {
      throw new IllegalArgumentException(name() + " cannot run on SLIDE lists");
    }
    return createOn(capacityBlocks, QueueFactory.own(true));
  }

  private Policy createOn(int capacityBlocks, QueueFactory queueFactory) {
    Policies.Factory factory = entry.factory();
    if (factory == null) {
      throw new IllegalArgumentException(
          name() + " needs to know the future, so no cache can run it");
    }
    if (capacityBlocks < 1) {
      throw new IllegalArgumentException("a cache must hold at least one block");
    }
    Policy policy = factory.create(capacityBlocks, queueFactory);
    policy.configure(this);
    return policy;
  }

  private PolicySpec with(Parameter changed, double value) {
    Map<String, Double> next = new LinkedHashMap<>(values);
    next.put(changed.name(), value);
    StringBuilder text = new StringBuilder(name());
    for (Parameter parameter : entry.parameters()) {
      double now = parameter.equals(changed) ? value : value(parameter.name());
      if (parameter.equals(changed) || now != parameter.initial()) {
        text.append(':').append(parameter.name()).append('=').append(Parameter.format(now));
      }
    }
    return new PolicySpec(entry, next, text.toString());
  }

  private static IllegalArgumentException unknownParameter(
      String label, String name, Set<String> known) {
    String takes = known.isEmpty() ? "no parameters" : String.join("=N, ", known) + "=N";
    return new IllegalArgumentException("'" + label + "': " + name + " takes " + takes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PolicySpec spec
        && name().equals(spec.name())
        && values.equals(spec.values);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), values);
  }

  @Override
  public String toString() {
    return label;
  }
}
