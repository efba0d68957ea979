package io.mrcmon.operators.serial;

import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.dataformat.smile.SmileFactory;
import io.mrcmon.formats.message.Json;
import java.io.IOException;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The type of a stream between operators. Checkpoints are aligned, so none of its values is ever
 * stored, and its encoding may change from one release to the next.
 */
public final class InFlight<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1;
  private static final ObjectWriter WRITER = Json.MAPPER.writer().with(new SmileFactory());
  private static final ObjectReader READER = Json.MAPPER.reader().with(new SmileFactory());

  private final Class<T> type;
  private final Codec<T> codec;

  private InFlight(Class<T> type, Codec<T> codec) {
    this.type = type;
    this.codec = codec;
  }

  /** Encodes the record as binary JSON, which is fast enough for streams with few records. */
  public static <T> TypeInformation<T> of(Class<T> type) {
    return new InFlight<>(type, new BinaryJson<>(type));
  }

  public static <T> TypeInformation<T> of(Class<T> type, Codec<T> codec) {
    return new InFlight<>(type, codec);
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new CodecSerializer<>(codec.duplicate());
  }

  @Override
  public Class<T> getTypeClass() {
    return type;
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof InFlight;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof InFlight<?> that && type == that.type;
  }

  @Override
  public int hashCode() {
    return type.getName().hashCode();
  }

  @Override
  public String toString() {
    return type.getSimpleName();
  }

  private record BinaryJson<T>(Class<T> type) implements Codec<T> {
    @Override
    public void write(T value, DataOutputView out) throws IOException {
      Codec.writeBytes(WRITER.writeValueAsBytes(value), out);
    }

    @Override
    public T read(DataInputView in) throws IOException {
      return READER.readValue(Codec.readBytes(in), type);
    }
  }
}
