package io.mrcmon.formats.event;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.mrcmon.formats.trace.DecodedRecords;
import io.mrcmon.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventSchemaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true|{'volume':'v','time_us':5,'op':'write','offset':0,'length':512,'pc':'0x4f','file':'f'}",
        "true|{'offset':9223372036854775807,'length':2147483648,'other':[1]}",
        "true|{'block':'user:7','time_us':'2026-01-05T10:00:00Z'}",
        "true|{'op':'flush'}",
        "true|{'op':'discard','offset':0,'length':1099511627776}",
        "false|{'offset':0,'length':2147483649}",
        "false|{'offset':0}",
        "false|{'offset':-1,'length':1}",
        "false|{'block':1,'length':1}",
        "false|{'volume':'','block':1}",
        "false|{'op':'seek','block':1}"
      })
  void theSchemaAndTheDecoderAgree(boolean valid, String quoted) throws IOException {
    String event = quoted.replace('\'', '"');
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(Files.readString(Shared.root().resolve("docs/schemas/event.schema.json")));

    assertThat(schema.validate(event, InputFormat.JSON).isEmpty()).isEqualTo(valid);
    assertThat(new DecodedRecords("").record("k", event, 5).rejections().isEmpty())
        .isEqualTo(valid);
  }
}
