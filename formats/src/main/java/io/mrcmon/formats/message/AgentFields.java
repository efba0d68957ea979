package io.mrcmon.formats.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a volume's settings that an agent wrote. Their record lists them in a header, with
 * their values, since the job refuses unknown fields. Every other field is a person's.
 */
public final class AgentFields {
  public static final String HEADER = "mrcmon-agent";

  private AgentFields() {}

  /** The fields that the header lists, unless someone has changed them since. */
  public static ObjectNode of(ObjectNode settings, byte @Nullable [] header) {
    ObjectNode fields = Json.MAPPER.createObjectNode();
    JsonNode listed;
    try {
      listed = header == null ? fields : Json.MAPPER.readTree(header);
    } catch (IOException e) {
      return fields;
    }
    for (Map.Entry<String, JsonNode> field : listed.properties()) {
      if (field.getValue().equals(settings.get(field.getKey()))) {
        fields.set(field.getKey(), field.getValue());
      }
    }
    return fields;
  }
}
