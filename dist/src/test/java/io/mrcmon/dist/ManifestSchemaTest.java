package io.mrcmon.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.type.LogicalType;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.DaemonSet;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import io.mrcmon.testing.Shared;
import io.strimzi.api.kafka.model.topic.KafkaTopic;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks each resource's fields and their types. Unknown fields are refused, as kubectl does. */
class ManifestSchemaTest {
  private static final Map<String, Class<?>> MODELS =
      Stream.of(
              Deployment.class,
              KafkaTopic.class,
              PersistentVolumeClaim.class,
              PodMonitor.class,
              PrometheusRule.class,
              Role.class,
              RoleBinding.class,
              Service.class,
              ServiceAccount.class,
              ServiceMonitor.class)
          .collect(Collectors.toMap(Class::getSimpleName, model -> model));

  private static final ObjectMapper STRICT =
      JsonMapper.builder()
          .annotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              })
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .withCoercionConfig(
              LogicalType.Textual,
              text ->
                  text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                      .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
          .build();

  private final Manifests base = Manifests.base();

  @Test
  void everyOtherResourceFitsTheModelOfItsKind() throws IOException {
    List<JsonNode> others = new ArrayList<>(base.all());
    others.remove(base.only("FlinkDeployment"));

    assertThat(others).map(resource -> resource.get("kind").asText()).containsAll(MODELS.keySet());
    for (JsonNode resource : others) {
      Class<?> model = MODELS.get(resource.get("kind").asText());
      STRICT.treeToValue(resource, model);
      assertThat(resource.get("apiVersion").asText()).isEqualTo(HasMetadata.getApiVersion(model));
    }
  }

  @Test
  void theAgentsDaemonSetFitsItsModel() throws IOException {
    JsonNode resource = Project.yaml("k8s/agent/daemonset.yaml");

    assertThat(STRICT.treeToValue(resource, DaemonSet.class).getApiVersion())
        .isEqualTo(HasMetadata.getApiVersion(DaemonSet.class));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Deployment", "KafkaTopic", "ServiceMonitor"})
  void theModelsRefuseAnUnknownField(String kind) {
    JsonNode resource = base.ofKind(kind).get(0);
    resource.withObject("/spec").put("replcas", 1);

    assertThatThrownBy(() -> STRICT.treeToValue(resource, MODELS.get(kind)))
        .hasMessageContaining("Unrecognized field \"replcas\"");
  }

  @Test
  void theFlinkDeploymentFitsTheOperatorsSchema() throws IOException {
    JsonNode definition = definition();
    JsonNode version = definition.at("/spec/versions/0");
    JsonNode open = version.at("/schema/openAPIV3Schema/properties/spec");
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(closed(open).toString(), InputFormat.JSON);
    JsonNode resource = base.only("FlinkDeployment");

    assertThat(resource.get("apiVersion").asText())
        .isEqualTo(definition.at("/spec/group").asText() + "/" + version.get("name").asText());
    assertThat(STRICT.treeToValue(resource.get("metadata"), ObjectMeta.class).getName())
        .isNotBlank();
    assertThat(schema.validate(base.job().toString(), InputFormat.JSON)).isEmpty();

    base.job().withObject("/job").put("upgradeMod", "savepoint").put("state", "asleep");
    assertThat(schema.validate(base.job().toString(), InputFormat.JSON)).hasSize(2);
  }

  private static JsonNode definition() throws IOException {
    Path file = Shared.path("schemas/flinkdeployment-crd.yml.gz");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return Project.documents(new String(in.readAllBytes(), StandardCharsets.UTF_8)).get(0);
    }
  }

  private static JsonNode closed(JsonNode schema) {
    schema.forEach(ManifestSchemaTest::closed);
    if (schema.has("properties") && schema.path("type").asText().equals("object")) {
      ((ObjectNode) schema).put("additionalProperties", false);
    }
    return schema;
  }
}
