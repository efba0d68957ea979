package io.mrcmon.dist;

import static io.mrcmon.dist.Manifests.container;
import static io.mrcmon.dist.Manifests.mountOf;
import static io.mrcmon.dist.Project.mapping;
import static io.mrcmon.dist.Project.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.ServeKeys;
import io.mrcmon.job.ClusterMain;
import io.mrcmon.testing.Finished;
import io.mrcmon.testing.Manual;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the resources agree with each other, with the images and with the product. */
class KubernetesTest {
  private final Manifests base = Manifests.base();

  @Test
  void theJobNamesItsImageItsJarAndItsClass() {
    String[] flink = Project.pom("flink.version").split("\\.");
    String jar = Project.matches("^COPY .* (\\S+\\.jar)$", Project.stage("job")).get(0);

    assertThat(base.job().get("image").asText()).isEqualTo("mrcmon-job:" + Project.pom("version"));
    assertThat(base.job().get("flinkVersion").asText()).isEqualTo("v" + flink[0] + "_" + flink[1]);
    assertThat(mapping(base.job().get("job")))
        .containsEntry("jarURI", "local://" + jar)
        .containsEntry("entryClass", ClusterMain.class.getName());
  }

  @Test
  void flinkAcceptsItsSettings() throws Exception {
    Map<String, String> settings = mapping(base.job().get("flinkConfiguration"));
    for (String process : List.of("jobManager", "taskManager")) {
      String memory = base.job().get(process).at("/resource/memory").asText();
      settings.put(process.toLowerCase(Locale.ROOT) + ".memory.process.size", memory);
    }

    // These are the operator's own, and are not in Flink's classes.
    settings.keySet().removeIf(key -> key.startsWith("kubernetes.operator."));
    FlinkOptions.assertValid(settings);
  }

  @Test
  void deletingTheJobsOverlayDeletesNoData() {
    assertThat(Manifests.in("k8s").all())
        .extracting(resource -> resource.get("kind").asText())
        .contains("FlinkDeployment")
        .doesNotContain("PersistentVolumeClaim", "KafkaTopic");
  }

  @Test
  void theClaimAndServesHeapHoldTheManualsFleet() {
    Map<String, String> settings = mapping(base.job().get("flinkConfiguration"));
    int kept =
        Integer.parseInt(settings.get("execution.checkpointing.num-retained"))
            + Integer.parseInt(settings.get("kubernetes.operator.savepoint.history.max.count"));
    long state =
        Sizes.parse(
            Project.matches(
                    "Saved state, in RocksDB .* (\\d+ GiB) \\|$",
                    Project.text("docs/operations.md"))
                .get(0)
                .replace(" ", ""));
    long perVolume =
        Sizes.parse(
            Project.matches(
                    "about (\\d+ KiB) of heap for each volume", Project.text("docs/monitoring.md"))
                .get(0)
                .replace(" ", ""));
    JsonNode serve = container(base.servePod());
    int heapPercent =
        Integer.parseInt(Project.matches("MaxRAMPercentage=(\\d+)", serve.toString()).get(0));

    assertThat(Sizes.parse(base.only("PersistentVolumeClaim").findValue("storage").asText() + "B"))
        .isGreaterThan((kept + 2) * state);
    assertThat(Sizes.parse(serve.at("/resources/limits/memory").asText() + "B") * heapPercent / 100)
        .isGreaterThan(
            Configuration.DEFAULTS.get(JobKeys.MAX_VOLUMES) * perVolume
                + Configuration.DEFAULTS.get(ServeKeys.HISTORY_MEMORY));
  }

  @Test
  void theJobsStateOutlivesItsPods() {
    Map<String, String> settings = mapping(base.job().get("flinkConfiguration"));
    String claim = mountOf(base.jobPod(), "persistentVolumeClaim");

    assertThat(settings).containsEntry("high-availability.type", "kubernetes");
    assertThat(base.job().at("/job/upgradeMode").asText()).isEqualTo("savepoint");
    assertThat(FlinkOptions.folders(settings))
        .containsExactlyInAnyOrder(claim + "/ha", claim + "/checkpoints", claim + "/savepoints");
  }

  @Test
  void theJobAndServeTakeTheirOptions() throws IOException {
    Configuration job =
        ContainerOptions.ofJob(texts(base.job().at("/job/args")), files(base.jobPod()));
    JsonNode container = container(base.servePod());
    Configuration serve =
        ContainerOptions.ofServe(texts(container.get("args")), files(base.servePod()));
    String cluster = base.ofKind("KafkaTopic").get(0).findValue("strimzi.io/cluster").asText();

    assertThat(job.get(KafkaKeys.BOOTSTRAP)).isEqualTo(cluster + "-kafka-bootstrap:9092");
    assertThat(container.get("image").asText()).isEqualTo("mrcmon:" + Project.pom("version"));
    assertThat(serve.get(ServeKeys.HTTP_HOST)).isEqualTo("0.0.0.0");
    assertThat(container.at("/ports/0/containerPort").asInt())
        .isEqualTo(serve.get(ServeKeys.HTTP_PORT));
    assertThat(container.findValues("httpGet"))
        .hasSize(3)
        .allMatch(probe -> probe.get("port").equals(container.at("/ports/0/name")));
    assertThat(mapping(container.at("/resources/limits"))).containsKeys("cpu", "memory");
  }

  @Test
  void theMonitorsReachBothKindsOfPod() {
    JsonNode service = base.only("Service");
    JsonNode ofService = base.only("ServiceMonitor").get("spec");
    JsonNode ofPods = base.only("PodMonitor").get("spec");
    JsonNode reporter = container(base.jobPod()).at("/ports/0");

    assertSelects(ofService.at("/selector/matchLabels"), service);
    assertSelects(service.at("/spec/selector"), base.servePod());
    assertSelects(base.only("Deployment").at("/spec/selector/matchLabels"), base.servePod());
    assertSelects(ofPods.at("/selector/matchLabels"), base.jobPod());
    assertThat(ofService.findValue("port")).isEqualTo(service.at("/spec/ports/0/name"));
    assertThat(service.findValue("targetPort"))
        .isEqualTo(container(base.servePod()).at("/ports/0/name"));
    assertThat(ofPods.findValue("port")).isEqualTo(reporter.get("name"));
    assertThat(mapping(base.job().get("flinkConfiguration")))
        .containsEntry(FlinkOptions.REPORTER_PORT, reporter.get("containerPort").asText());
  }

  @Test
  void theRulesAreThoseThatPrometheusIsTestedWith() {
    assertThat(base.only("PrometheusRule").get("spec"))
        .withFailMessage("k8s/rules.yaml is out of date; run k8s/update-rules.sh")
        .isEqualTo(Project.yaml("docker/prometheus/rules.yml"));
  }

  @Test
  void theManualsOverlayRenamesEveryReference(@TempDir Path folder) throws Exception {
    Path overlay = Files.createDirectories(folder.resolve("production"));
    Files.createSymbolicLink(folder.resolve("k8s"), Project.path("k8s"));
    Files.writeString(overlay.resolve("mrcmon.yaml"), "bootstrap: elsewhere:9093\n");
    Files.writeString(
        overlay.resolve("kustomization.yaml"), Manual.example("deployment.md", "yaml"));

    Manifests built = new Manifests(Project.documents(kustomize(overlay)));

    assertThat(built.all()).hasSize(Manifests.in("k8s").all().size() + 1);
    assertThat(built.only("ConfigMap").at("/data/mrcmon.yaml").asText()).contains("elsewhere");
    assertThat(built.nameOf("ConfigMap")).matches("mrcmon-\\w{10}");
    assertThat(List.of(built.jobPod(), built.servePod()))
        .map(pod -> pod.findValue("configMap").get("name").asText())
        .containsOnly(built.nameOf("ConfigMap"));
    assertThat(List.of(built.job(), built.servePod()))
        .allMatch(owner -> owner.findValue("image").asText().startsWith("REGISTRY/mrcmon"));
    assertThat(built.jobPod().findValue("claimName").asText())
        .isEqualTo(base.nameOf("PersistentVolumeClaim"));
    assertThat(built.job().get("serviceAccount").asText())
        .isEqualTo(built.nameOf("ServiceAccount"));
    assertThat(mapping(built.only("RoleBinding").at("/subjects/0")))
        .containsEntry("name", built.nameOf("ServiceAccount"))
        .containsEntry("namespace", built.only("Role").at("/metadata/namespace").asText());
  }

  /** Some builds of kubectl ask a cluster for its version first, so it is given an empty server. */
  private static String kustomize(Path overlay) throws IOException, InterruptedException {
    HttpServer empty = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    empty.start();
    try {
      String config =
          """
          current-context: none
          contexts: [{name: none, context: {cluster: none}}]
          clusters: [{name: none, cluster: {server: "http://127.0.0.1:%d"}}]
          """
              .formatted(empty.getAddress().getPort());
      Path file = Files.writeString(overlay.resolve("kubeconfig"), config);
      Map<String, String> alone = Map.of("KUBECONFIG", file.toString(), "HOME", overlay.toString());
      // Debian's kubectl is too old, so this is not among the tools that CI can require.
      String version = Finished.run(overlay, alone, "sh", "-c", "kubectl version --client").out();
      assumeTrue(version.contains("Kustomize Version"), "needs kubectl 1.24 or later on the PATH");
      return Finished.run(overlay, alone, "kubectl", "kustomize", ".").succeeded();
    } finally {
      empty.stop(0);
    }
  }

  private static void assertSelects(JsonNode selector, JsonNode resource) {
    assertThat(selector).isNotEmpty();
    assertThat(mapping(resource.at("/metadata/labels"))).containsAllEntriesOf(mapping(selector));
  }

  /** By path in the pod, the project's file. */
  private static Map<String, String> files(JsonNode pod) {
    return texts(Project.yaml("k8s/kustomization.yaml").at("/configMapGenerator/0/files")).stream()
        .collect(
            Collectors.toMap(
                file -> mountOf(pod, "configMap") + "/" + file, file -> "k8s/" + file));
  }
}
