package io.mrcmon.formats.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnCodecTest {
  private static final String MESSAGE =
      """
      {"schema":1,"volume":"db-1","column":3,"provisional":false,"block_size":16384,"registers":16384,\
      "first_time_us":5,"last_time_us":9,"references":300,"column_references":100,\
      "starts":[1,2,3],"counts":[50,50,40]}""";

  private static Column decode(String json) {
    return ColumnCodec.decode(json.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void aMessageFitsItsSchemaAndComesBackTheSame() throws IOException {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(Files.readString(Shared.root().resolve("docs/schemas/column.schema.json")));
    for (String message :
        List.of(MESSAGE, MESSAGE.replace("\"first_time_us\":5,\"last_time_us\":9,", ""))) {
      assertThat(ColumnCodec.encode(decode(message)))
          .asString(StandardCharsets.UTF_8)
          .isEqualTo(message);
      assertThat(schema.validate(message, InputFormat.JSON)).isEmpty();
    }
    assertThat(schema.validate(MESSAGE.replace("counts", "sums"), InputFormat.JSON)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"schema\":1|\"schema\":2|schema is 2",
        "\"volume\"|\"disk\"|no volume",
        "\"counts\"|\"sums\"|one start for each count",
        "[1,2,3]|[2,1,3]|do not ascend",
        "50,40|50,60|do not descend",
        ":9,|:4,|times",
        ":300|:30|references",
        "{|[|not a column in JSON"
      })
  void anUnfitMessageIsRefusedWithTheReason(String good, String bad, String reason) {
    assertThatThrownBy(() -> decode(MESSAGE.replace(good, bad)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }
}
