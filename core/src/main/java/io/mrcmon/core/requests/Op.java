package io.mrcmon.core.requests;

/** What a request does. Only reads and writes make references. */
public enum Op {
  READ(0),
  WRITE(1),
  DISCARD(2),
  FLUSH(3);

  private static final Op[] BY_CODE = values();
  private final byte code;

  Op(int code) {
    this.code = (byte) code;
  }

  /** The number that stands for this operation in columns and in packed batches. */
  public byte code() {
    return code;
  }

  public static Op ofCode(int code) {
    if (code < 0 || code >= BY_CODE.length) {
      throw new IllegalArgumentException("op code " + code + " is not 0 to 3");
    }
    return BY_CODE[code];
  }
}
