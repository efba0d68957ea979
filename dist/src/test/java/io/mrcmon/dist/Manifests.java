package io.mrcmon.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;

/** Kubernetes resources. */
record Manifests(List<JsonNode> all) {
  /** The files that both bases list, as they are written. */
  static Manifests base() {
    return new Manifests(
        Stream.concat(in("k8s").all().stream(), in("k8s/data").all().stream()).toList());
  }

  /** The files that one base lists. */
  static Manifests in(String folder) {
    return new Manifests(
        Project.texts(Project.yaml(folder + "/kustomization.yaml").get("resources")).stream()
            .flatMap(file -> Project.documents(Project.text(folder + "/" + file)).stream())
            .toList());
  }

  List<JsonNode> ofKind(String kind) {
    return all.stream().filter(resource -> resource.get("kind").asText().equals(kind)).toList();
  }

  JsonNode only(String kind) {
    assertThat(ofKind(kind)).as(kind).hasSize(1);
    return ofKind(kind).get(0);
  }

  String nameOf(String kind) {
    return only(kind).at("/metadata/name").asText();
  }

  JsonNode job() {
    return only("FlinkDeployment").get("spec");
  }

  JsonNode jobPod() {
    return job().get("podTemplate");
  }

  JsonNode servePod() {
    return only("Deployment").at("/spec/template");
  }

  static JsonNode container(JsonNode pod) {
    return pod.at("/spec/containers/0");
  }

  /** Where the pod mounts its volume of a kind, such as {@code configMap}. */
  static String mountOf(JsonNode pod, String kind) {
    JsonNode volume = pod.at("/spec/volumes").findParent(kind).get("name");
    return container(pod)
        .get("volumeMounts")
        .valueStream()
        .filter(mount -> mount.get("name").equals(volume))
        .findAny()
        .orElseThrow()
        .get("mountPath")
        .asText();
  }
}
