package io.mrcmon.agent.apply;

import io.mrcmon.agent.cache.BcacheFiles;
import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.device.KernelFiles;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.support.units.Sizes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** All that {@code --apply} may set. Nothing here empties the cache or risks its data. */
enum BcacheKnob {
  CUTOFF("cutoff", BcacheFiles.CUTOFF, "0", "512KiB", "4MiB", "32MiB"),
  POLICY("policy", BcacheFiles.POLICY, "lru", "fifo", "random");

  /** Its name in the cache's settings and in the advice. */
  final String parameter;

  private final String file;

  @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
  private final List<String> allowed;

  /** A knob with a value for it. */
  record Setting(BcacheKnob knob, String value) {
    void writeTo(BlockDevice device) throws IOException {
      // The kernel takes the cutoff only in plain bytes.
      String text = knob == CUTOFF ? Long.toString(Sizes.parse(value)) : value;
      KernelFiles.write(device.folder().resolve(knob.file), text);
    }

    @Override
    public String toString() {
      return knob.parameter + "=" + value;
    }
  }

  BcacheKnob(String parameter, String file, String... allowed) {
    this.parameter = parameter;
    this.file = file;
    this.allowed = List.of(allowed);
  }

  /**
   * The entry of the list that equals what a message asks for. The message's text goes no further.
   */
  static Optional<Setting> allowed(String parameter, String value) {
    return Stream.of(values())
        .filter(knob -> knob.parameter.equals(parameter))
        .flatMap(
            knob -> knob.allowed.stream().filter(value::equals).map(own -> new Setting(knob, own)))
        .findFirst();
  }

  Setting in(RealCacheSpec spec) {
    return new Setting(this, spec.value(parameter));
  }
}
