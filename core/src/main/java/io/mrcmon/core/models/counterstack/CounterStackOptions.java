package io.mrcmon.core.models.counterstack;

/**
 * The fidelity of a counter stack (sections 4.1 to 4.3).
 *
 * @param columnReferences the references after which a column ends (the paper's d), at the least
 * @param columnsPerFootprint d grows as the footprint, or the part of it that is in use, divided by
 *     this; 0 keeps d fixed
 * @param columnMicros a column also ends at each multiple of this in event time (the paper's s)
 * @param pruning a counter within this share of its older neighbour is dropped (the paper's δ)
 * @param registers of each HyperLogLog counter, a power of two
 */
public record CounterStackOptions(
    long columnReferences,
    int columnsPerFootprint,
    long columnMicros,
    double pruning,
    int registers) {

  public static final int MIN_REGISTERS = 1 << 8;

  /** A register's number must fit 16 bits, since it shares an int with a counter's number. */
  public static final int MAX_REGISTERS = 1 << 16;

  public static final CounterStackOptions DEFAULTS = Fidelity.MEDIUM.options();

  /** Named settings. */
  public enum Fidelity {
    LOW,
    MEDIUM,
    HIGH;

    public CounterStackOptions options() {
      return switch (this) {
        case LOW -> new CounterStackOptions(20_000, 10, 3_600_000_000L, 0.1, 1 << 12);
        case MEDIUM -> new CounterStackOptions(2_000, 25, 60_000_000, 0.02, 1 << 16);
        case HIGH -> new CounterStackOptions(100, 100, 10_000_000, 0.01, 1 << 16);
      };
    }
  }

  public CounterStackOptions {
    if (columnReferences < 1 || columnsPerFootprint < 0 || columnMicros < 1) {
      throw new IllegalArgumentException("a column must span a reference and a microsecond");
    }
    if (!(pruning >= 0 && pruning < 1)) {
      throw new IllegalArgumentException("pruning " + pruning + " is not from 0 to under 1");
    }
    checkRegisters(registers);
  }

  /** Returns a number of registers, or refuses it with the cause. */
  public static int checkRegisters(int registers) {
    if (Integer.bitCount(registers) != 1
        || registers < MIN_REGISTERS
        || registers > MAX_REGISTERS) {
      throw new IllegalArgumentException(
          registers + " is not a power of two from " + MIN_REGISTERS + " to " + MAX_REGISTERS);
    }
    return registers;
  }

  /** The most references in a column that starts at this footprint. */
  long referencesAt(long footprintBlocks) {
    return Math.max(
        columnReferences, columnsPerFootprint == 0 ? 0 : footprintBlocks / columnsPerFootprint);
  }
}
