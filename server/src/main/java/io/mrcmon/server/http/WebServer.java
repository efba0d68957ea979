package io.mrcmon.server.http;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Answers GET and HEAD. */
public final class WebServer implements AutoCloseable {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";
  private static final int THREADS = 16;
  private static final int BUFFER_BYTES = 1 << 16;

  static {
    // The JDK's server reads these properties once. The limits are in seconds; without them, a
    // stalled client would keep a thread.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "120");
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final HttpServer server;
  private final ExecutorService threads;
  private final HostGuard guard;
  private final BiFunction<String, Query, Reply> routes;
  private final PrintStream log;
  private final URI url;

  /**
   * Listens at once.
   *
   * @param names host names to answer to, besides localhost and IP addresses
   * @param routes from a path, which starts with a slash, and its query
   */
  public WebServer(
      String host,
      int port,
      List<String> names,
      BiFunction<String, Query, Reply> routes,
      PrintStream log)
      throws IOException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new IOException("no such host");
    }
    this.routes = routes;
    this.log = log;
    guard = new HostGuard(host, address.getAddress().isLoopbackAddress(), names);
    server = HttpServer.create(address, 0);
    String shown = address.getAddress().isAnyLocalAddress() ? "localhost" : host;
    shown = shown.contains(":") && !shown.startsWith("[") ? "[" + shown + "]" : shown;
    url = URI.create("http://" + shown + ":" + server.getAddress().getPort() + "/");
    threads = Executors.newFixedThreadPool(THREADS, task -> new Thread(task, "mrcmon-http"));
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public URI url() {
    return url;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      send(exchange, answer(exchange));
    }
  }

  private Reply answer(HttpExchange exchange) {
    if (!guard.admits(exchange.getRequestHeaders().getFirst("Host"))) {
      return Reply.error(403, "this host name is not allowed; add it to --http-names");
    }
    if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      return Reply.error(405, "only GET and HEAD are allowed");
    }
    URI uri = exchange.getRequestURI();
    try {
      return routes.apply(uri.getRawPath(), new Query(uri.getRawQuery()));
    } catch (Refusal e) {
      return e.reply();
    } catch (RuntimeException e) {
      log.println("mrcmon: " + Printable.text(uri.getRawPath() + " failed: " + e));
      return Reply.error(500, "the server failed; its log has the cause");
    }
  }

  private static void send(HttpExchange exchange, Reply reply) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", reply.contentType());
    headers.set("Content-Security-Policy", POLICY);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("Referrer-Policy", "no-referrer");
    headers.set("Cache-Control", "no-cache");
    headers.set("Vary", "Accept-Encoding");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(reply.status(), -1);
      return;
    }
    String accepted = exchange.getRequestHeaders().getFirst("Accept-Encoding");
    boolean gzip = accepted != null && accepted.contains("gzip");
    if (gzip) {
      headers.set("Content-Encoding", "gzip");
    }
    exchange.sendResponseHeaders(reply.status(), 0);
    OutputStream wire = exchange.getResponseBody();
    try (OutputStream out = gzip ? new FastGzip(wire) : wire) {
      reply.body().write(out);
    }
  }

  /** At the default level, compressing a large scrape takes longer than making it. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, BUFFER_BYTES);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
