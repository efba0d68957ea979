package io.mrcmon.server.http;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Stops DNS rebinding, in which another site points its own name at this server so that its scripts
 * may read the answers. Such requests carry that site's name; an IP address cannot be rebound.
 */
final class HostGuard {
  private static final Pattern PORT = Pattern.compile(":\\d*$");
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

  private final boolean open;
  private final Set<String> names;

  /**
   * Makes the guard.
   *
   * @param host what the server was told to listen on
   * @param names in lower case; with none, only a loopback server is guarded
   */
  HostGuard(String host, boolean loopback, List<String> names) {
    this.open = !loopback && names.isEmpty();
    this.names = new HashSet<>(names);
    this.names.add("localhost");
    this.names.add(host.toLowerCase(Locale.ROOT));
  }

  /** A request without a Host header is allowed: browsers always send one, so no page made it. */
  boolean admits(@Nullable String hostHeader) {
    if (open || hostHeader == null) {
      return true;
    }
    String name = PORT.matcher(hostHeader.strip().toLowerCase(Locale.ROOT)).replaceFirst("");
    return names.contains(name) || ADDRESS.matcher(name).matches();
  }
}
