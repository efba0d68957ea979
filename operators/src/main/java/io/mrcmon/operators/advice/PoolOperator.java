package io.mrcmon.operators.advice;

import io.mrcmon.core.advice.pool.PoolAllocator;
import io.mrcmon.core.advice.pool.PoolMember;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.message.Json;
import io.mrcmon.operators.flow.OperatorMetrics;
import io.mrcmon.operators.flow.Outgoing;
import io.mrcmon.operators.flow.PoolUpdate;
import io.mrcmon.operators.serial.StateSerializer;
import io.mrcmon.operators.serial.StoredJson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Divides each pool among its members. An update only stores one member's curve, and a timer does
 * the dividing. Larger pools are divided less often, since dividing on every update would take time
 * in the square of the pool's size.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() and open() first.
public final class PoolOperator extends AbstractStreamOperator<Outgoing>
    implements OneInputStreamOperator<PoolUpdate, Outgoing> {
  private static final long serialVersionUID = 1;
  private static final String MEMBERS = "members";
  private static final String PUBLISHED = "published";
  private static final long PERIOD_MILLIS = 500;

  /**
   * A silent member fades in this many steps, so that the pool's message does not change all the
   * time.
   */
  private static final long FADING_STEPS = 24;

  private static final long MIN_SILENCE_MILLIS = 60_000;
  private static final long REST_MILLIS_PER_MEMBER = 3;

  private final Configuration options;
  private transient MapState<String, byte[]> members;

  /** A hash of the pool's last message, so that the same one is not sent twice in a row. */
  private transient ValueState<byte[]> published;

  private transient Set<String> changed;
  private transient Map<String, Long> restUntilMillis;
  private transient Counter allocations;

  /**
   * By pool, when each member was last updated. A restored member counts as updated when the pool
   * is first divided.
   */
  private transient Map<String, Map<String, Long>> heardMillis;

  public PoolOperator(Configuration options) {
    this.options = options;
  }

  @Override
  public void initializeState(StateInitializationContext context) {
    members = context.getKeyedStateStore().getMapState(StateSerializer.map(MEMBERS));
    published = context.getKeyedStateStore().getState(StateSerializer.value(PUBLISHED));
    restUntilMillis = new HashMap<>();
    heardMillis = new HashMap<>();
    // Any restored pool may have a division pending, or a new budget.
    changed = new TreeSet<>();
    for (String state : List.of(MEMBERS, PUBLISHED)) {
      try (Stream<String> pools =
          this.<String>getKeyedStateBackend().getKeys(state, VoidNamespace.INSTANCE)) {
        pools.forEach(changed::add);
      }
    }
  }

  @Override
  public void open() {
    allocations = OperatorMetrics.of(getMetricGroup()).counter("allocations");
    schedule();
  }

  @Override
  public void processElement(StreamRecord<PoolUpdate> element) throws Exception {
    PoolUpdate update = element.getValue();
    PoolMember member = update.member();
    if (member == null) {
      members.remove(update.volume());
      heard(update.pool()).remove(update.volume());
    } else {
      members.put(update.volume(), StoredJson.wrap(Json.write(member)));
      heard(update.pool()).put(update.volume(), now());
    }
    changed.add(update.pool());
  }

  @Override
  public void finish() throws Exception {
    restUntilMillis.clear();
    divideChanged();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if a timer throws.
  private void schedule() {
    getProcessingTimeService()
        .registerTimer(
            now() + PERIOD_MILLIS,
            firedMillis -> {
              divideChanged();
              schedule();
            });
  }

  private void divideChanged() throws Exception {
    long now = now();
    restUntilMillis.values().removeIf(until -> until <= now);
    for (String pool : List.copyOf(changed)) {
      if (!restUntilMillis.containsKey(pool)) {
        changed.remove(pool);
        setCurrentKey(pool);
        divide(pool);
      }
    }
  }

  private void divide(String pool) throws Exception {
    List<PoolMember> all = new ArrayList<>();
    // A silent volume sends no more epochs, so its traffic is aged here, or it would keep its
    // share.
    long stepMillis =
        Math.max(MIN_SILENCE_MILLIS, options.get(ModelKeys.WINDOW) / 1000 / FADING_STEPS);
    for (byte[] stored : members.values()) {
      PoolMember member = Json.read(StoredJson.unwrap(stored), PoolMember.class);
      long silence = now() - heard(pool).computeIfAbsent(member.volume(), volume -> now());
      long steps = silence / stepMillis;
      all.add(member.afterSilence((double) steps / FADING_STEPS));
    }
    if (all.isEmpty()) {
      heardMillis.remove(pool);
    }
    OptionalLong budget = PoolAllocator.budget(pool, options.get(VolumeKeys.POOL_BUDGETS), all);
    restUntilMillis.put(pool, now() + REST_MILLIS_PER_MEMBER * all.size());
    if (all.isEmpty() || budget.isEmpty()) {
      if (published.value() != null) {
        published.clear();
        output.collect(new StreamRecord<>(Outgoing.tombstone(pool)));
      }
      return;
    }

    byte[] message = Json.write(PoolAllocator.allocate(pool, budget.getAsLong(), all));
    byte[] hash = StoredJson.wrap(Json.write(Hashes.ofUtf8(message, 0, message.length)));
    if (!Arrays.equals(hash, published.value())) {
      published.update(hash);
      allocations.inc();
      output.collect(new StreamRecord<>(Outgoing.of(pool, message)));
    }
  }

  private Map<String, Long> heard(String pool) {
    return heardMillis.computeIfAbsent(pool, name -> new HashMap<>());
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }
}
