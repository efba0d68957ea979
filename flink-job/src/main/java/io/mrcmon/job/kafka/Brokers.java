package io.mrcmon.job.kafka;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.Option;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Checks a Kafka cluster and creates its topics. Each failure is one line, without secrets. */
public final class Brokers {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int ANSWER_MILLIS = 10_000;
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(?:env|file|dir):[^}]*}");

  private Brokers() {}

  /** Fails within seconds unless a broker answers and accepts the credentials. */
  public static void check(Configuration config) throws IOException, InterruptedException {
    ensureTopics(config, List.of());
  }

  /** Does what {@link #check} does, then creates those of the topics that are missing. */
  public static void ensureTopics(Configuration config, List<Option<String>> topics)
      throws IOException, InterruptedException {
    Properties properties = ClientProperties.common(config);
    String bootstrap = properties.getProperty("bootstrap.servers");
    Admin admin = null;
    try {
      requireSecrets(properties);
      requireListener(bootstrap);
      admin = Admin.create(properties);
      admin.describeCluster(new DescribeClusterOptions().timeoutMs(ANSWER_MILLIS)).nodes().get();
      if (!topics.isEmpty()) {
        create(admin, config, topics);
      }
    } catch (ExecutionException | KafkaException e) {
      throw new IOException(explain(config, e));
    } finally {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
    }
  }

  /** One line on why a Kafka client failed. */
  public static String explain(Configuration config, Throwable failure) {
    String place = "Kafka at " + ClientProperties.common(config).getProperty("bootstrap.servers");
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof AuthenticationException)) {
      cause = cause.getCause();
    }
    String message = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof AuthenticationException) {
      return place + " refused the credentials: " + message;
    }
    if (cause instanceof TimeoutException) {
      return place
          + " did not answer; check that it is running, its address, and --kafka security.protocol";
    }
    if (Arrays.stream(cause.getStackTrace()).anyMatch(at -> at.getClassName().contains("Jaas"))) {
      // The parser's own message quotes the text, which may be the password.
      return place + ": sasl.jaas.config is missing, or is not: MODULE required NAME=\"VALUE\";";
    }
    return place + ": " + message;
  }

  private static void requireSecrets(Properties properties) throws IOException {
    Map<String, Object> resolved =
        new AbstractConfig(new ConfigDef(), properties, false).originals();
    for (Map.Entry<String, Object> property : resolved.entrySet()) {
      Matcher reference = REFERENCE.matcher(property.getValue().toString());
      if (reference.find()) {
        throw new IOException(property.getKey() + ": " + reference.group() + " is not set");
      }
    }
  }

  /** A Kafka client would retry a closed port until its timeout, and then not name the cause. */
  private static void requireListener(String bootstrap) throws IOException {
    String cause = "";
    for (String address : bootstrap.split(",", -1)) {
      int colon = address.lastIndexOf(':');
      try (Socket socket = new Socket()) {
        String host = address.substring(0, Math.max(0, colon)).replaceFirst("^\\s*(\\w+://)?", "");
        int port = Integer.parseInt(address.substring(colon + 1).strip());
        socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
        return;
      } catch (UnknownHostException e) {
        cause = "unknown host";
      } catch (IllegalArgumentException e) {
        cause = "not HOST:PORT";
      } catch (IOException e) {
        cause = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
      }
    }
    throw new IOException("cannot reach Kafka at " + bootstrap + ": " + cause);
  }

  private static void create(Admin admin, Configuration config, List<Option<String>> topics)
      throws ExecutionException, InterruptedException, IOException {
    Set<String> existing = admin.listTopics().names().get();
    List<NewTopic> missing =
        topics.stream()
            .filter(topic -> !existing.contains(config.get(topic)))
            .map(topic -> layout(config, topic))
            .toList();
    for (Map.Entry<String, KafkaFuture<Void>> topic :
        admin.createTopics(missing).values().entrySet()) {
      try {
        topic.getValue().get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw new IOException("cannot create " + topic.getKey() + ": " + explain(config, e), e);
        }
      }
    }
    // Brokers learn of a topic a moment after the controller has created it.
    List<String> names = missing.stream().map(NewTopic::name).toList();
    for (int waited = 0; !admin.listTopics().names().get().containsAll(names); waited += 50) {
      if (waited > ANSWER_MILLIS) {
        throw new IOException("topics " + names + " were created but cannot be seen");
      }
      Thread.sleep(50);
    }
  }

  private static NewTopic layout(Configuration config, Option<String> topic) {
    boolean busy =
        List.of(KafkaKeys.INPUT_TOPIC, KafkaKeys.TUNING_TOPIC, KafkaKeys.COLUMNS_TOPIC)
            .contains(topic);
    boolean compacted =
        List.of(
                KafkaKeys.VOLUMES_TOPIC,
                KafkaKeys.TUNING_TOPIC,
                KafkaKeys.ALLOCATIONS_TOPIC,
                KafkaKeys.AGENTS_TOPIC)
            .contains(topic);
    Map<String, String> settings = new HashMap<>();
    settings.put("max.message.bytes", Integer.toString(ClientProperties.MAX_MESSAGE_BYTES));
    if (compacted) {
      settings.put("cleanup.policy", "compact");
      // Kafka compacts only closed segments, and a new reader must read all of the open one, so
      // segments are kept small.
      settings.put("segment.bytes", Integer.toString(64 << 20));
      settings.put("segment.ms", Long.toString(Duration.ofHours(1).toMillis()));
    }
    int partitions = busy ? config.get(KafkaKeys.PARTITIONS) : 1;
    return new NewTopic(config.get(topic), Optional.of(partitions), Optional.empty())
        .configs(settings);
  }
}
