package io.mrcmon.formats.trace.parse;

/** One line or record that cannot be read. Whoever catches it knows the place, and adds that. */
public final class BadInputException extends IllegalArgumentException {
  private static final int QUOTED_CHARS = 60;

  private final RejectReason reason;
  private final boolean concernsLayout;

  public BadInputException(RejectReason reason, String message) {
    this(reason, message, false);
  }

  private BadInputException(RejectReason reason, String message, boolean concernsLayout) {
    super(message);
    this.reason = reason;
    this.concernsLayout = concernsLayout;
  }

  /** Refuses the way that every line would be read, so that skipping lines cannot help. */
  public static BadInputException ofLayout(RejectReason reason, String message) {
    return new BadInputException(reason, message, true);
  }

  /** Refuses a field's value, as in {@code offset 'x' is not a whole number}. */
  public static BadInputException value(String field, String text, String problem) {
    return new BadInputException(RejectReason.VALUE, field + " " + quote(text) + " " + problem);
  }

  public static BadInputException missing(String field) {
    return new BadInputException(RejectReason.MISSING, field + " is missing");
  }

  /** The start of a user's text, in quotes. */
  public static String quote(String text) {
    if (text.codePointCount(0, text.length()) <= QUOTED_CHARS) {
      return "'" + text + "'";
    }
    return "'" + text.substring(0, text.offsetByCodePoints(0, QUOTED_CHARS)) + "...'";
  }

  public RejectReason reason() {
    return reason;
  }

  public boolean concernsLayout() {
    return concernsLayout;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  /** Bad input is ordinary and may come in floods, so it does not pay for a stack trace. */
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
