package io.mrcmon.formats.message;

import com.fasterxml.jackson.core.JacksonException;
import io.mrcmon.core.models.counterstack.Column;
import java.io.IOException;

/** The JSON messages of the columns topic. */
public final class ColumnCodec {
  private ColumnCodec() {}

  public static byte[] encode(Column column) {
    return Json.write(column);
  }

  /** Reads and checks a message; an {@link IllegalArgumentException} gives the reason. */
  public static Column decode(byte[] message) {
    try {
      Column column = Json.read(message, Column.class);
      if (column == null) {
        throw new IllegalArgumentException("it is null");
      }
      return column.checked();
    } catch (IOException e) {
      String cause =
          e instanceof JacksonException json ? json.getOriginalMessage() : e.getMessage();
      throw new IllegalArgumentException("it is not a column in JSON: " + cause, e);
    }
  }
}
