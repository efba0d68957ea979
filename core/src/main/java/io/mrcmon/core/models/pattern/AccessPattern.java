package io.mrcmon.core.models.pattern;

/** The three kinds of reference of the paper's section 4.1. */
public enum AccessPattern {
  OTHER(0, Treatment.LRU),
  SEQUENTIAL(1, Treatment.BYPASS),
  LOOPING(2, Treatment.KEEP);

  /** What a cache should do with the blocks of a pattern. */
  public enum Treatment {
    BYPASS,
    KEEP,
    LRU
  }

  private final int code;
  private final Treatment treatment;

  AccessPattern(int code, Treatment treatment) {
    this.code = code;
    this.treatment = treatment;
  }

  /** Its place in the order above, which tags and saved state hold. */
  int code() {
    return code;
  }

  public Treatment treatment() {
    return treatment;
  }
}
