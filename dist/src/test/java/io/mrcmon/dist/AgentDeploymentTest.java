package io.mrcmon.dist;

import static io.mrcmon.dist.Project.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.mrcmon.cli.agent.AgentCommand;
import io.mrcmon.formats.config.AgentKeys;
import io.mrcmon.formats.config.Configuration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Checks that the DaemonSet and the systemd unit agree with the product. */
class AgentDeploymentTest {
  private final JsonNode daemonSet = Project.yaml("k8s/agent/daemonset.yaml");

  @Test
  void theDaemonSetGivesTheAgentItsOptionsAndTheHostsFolders() throws IOException {
    JsonNode pod = daemonSet.at("/spec/template");
    JsonNode container = Manifests.container(pod);
    List<String> arguments =
        texts(container.get("args")).stream()
            .map(word -> word.replace("$(NODE_NAME)", "n1"))
            .toList();
    Map<String, String> files =
        Map.of(Manifests.mountOf(pod, "configMap") + "/agent.yaml", "k8s/agent/agent.yaml");

    Configuration config = ContainerOptions.of(new AgentCommand().usage(), arguments, files);

    Path root = config.get(AgentKeys.HOST_ROOT);
    assertThat(config.get(AgentKeys.DEVICES)).isNotEmpty();
    assertThat(container.findValuesAsText("mountPath"))
        .contains(root + "/dev", root + "/sys", root + "/sys/kernel/tracing");
    assertThat(container.get("image").asText()).isEqualTo("mrcmon:" + Project.pom("version"));
  }

  @Test
  void theUnitStartsTheArchivesLauncherAsTheManualSays() {
    String unit = Project.text("dist/src/main/systemd/mrcmon-agent.service");
    String[] command = Project.matches("^ExecStart=(.*)", unit).get(0).split(" ");

    assertThat(command)
        .startsWith("/opt/mrcmon/bin/mrcmon", new AgentCommand().usage().name(), "--config");
    assertThat(Project.text("docs/agent.md")).contains("tee " + command[3]);
  }

  @Test
  void theGuestTestGivesTheAgentTheUnitsCapability() {
    String unit = Project.text("dist/src/main/systemd/mrcmon-agent.service");
    String capability = Project.matches("^CapabilityBoundingSet=CAP_(.*)", unit).get(0);

    assertThat(Project.text("agent/src/test/guest/rig.py"))
        .containsIgnoringCase("--bounding-set=-all,+" + capability + "\"");
  }
}
