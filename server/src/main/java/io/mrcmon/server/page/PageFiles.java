package io.mrcmon.server.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/** The web page's files: plain modules and style sheets, and uPlot from its webjar. */
public final class PageFiles {
  private static final Pattern NAME = Pattern.compile("[a-z-]+\\.(html|js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
  private static final Map<String, String> LIBRARY =
      Map.of(
          "uplot.js", "dist/uPlot.iife.min.js",
          "uplot.css", "dist/uPlot.min.css",
          "uplot-license", "LICENSE");

  private PageFiles() {}

  /** A file of the page. The name comes from a request, so only plain file names are looked up. */
  public static Optional<String> find(String name) {
    return NAME.matcher(name).matches() ? resource(name) : Optional.empty();
  }

  /** The media type of a file that {@link #find} found. */
  public static String contentType(String name) {
    return TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8";
  }

  static String get(String name) {
    return resource(name).orElseThrow(() -> new IllegalStateException("the build lacks " + name));
  }

  private static Optional<String> resource(String name) {
    try (InputStream in = PageFiles.class.getResourceAsStream(path(name))) {
      // A checkout on Windows may have CRLF. Browsers turn that into LF before they check an inline
      // script's hash, so the hash must be of the LF form.
      return in == null
          ? Optional.empty()
          : Optional.of(
              new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String path(String name) throws IOException {
    if (!LIBRARY.containsKey(name)) {
      return name;
    }
    Properties webjar = new Properties();
    webjar.load(new StringReader(get("/META-INF/maven/org.webjars.npm/uplot/pom.properties")));
    return "/META-INF/resources/webjars/uplot/" + webjar.get("version") + "/" + LIBRARY.get(name);
  }
}
