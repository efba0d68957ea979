package io.mrcmon.server.page;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The page as one file that loads nothing, with a policy that lets only its own code run. */
public final class SingleFile {
  private static final Pattern ASSETS = Pattern.compile("(?s)<!-- assets -->.*<!-- /assets -->");
  private static final Pattern SHEET = Pattern.compile("rel=\"stylesheet\" href=\"([^\"]+)\"");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import (\\{.*}) from \"\\./(.+)\";$");
  private static final Pattern EXPORT =
      Pattern.compile("(?m)^export ((?:function|const|class) (\\w+))");

  private SingleFile() {}

  /**
   * Makes the file.
   *
   * @param json what {@code report.js} reads
   */
  public static String of(String json) {
    String page = PageFiles.get("index.html");
    String style =
        SHEET
            .matcher(page)
            .results()
            .map(m -> PageFiles.get(m.group(1)))
            .collect(Collectors.joining());
    StringBuilder script = new StringBuilder();
    script.append("/* uPlot\n").append(PageFiles.get("uplot-license")).append("*/\n");
    script.append(PageFiles.get("uplot.js")).append("\nconst modules = {};\n");
    link("report.js", new HashSet<>(), script);
    byte[] icon = PageFiles.get("icon.svg").getBytes(StandardCharsets.UTF_8);
    String assets =
        """
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src '%s'; \
        style-src '%s'; img-src data:; base-uri 'none'; form-action 'none'; \
        require-trusted-types-for 'script'">
        <link rel="icon" href="data:image/svg+xml;base64,%s">
        <style>%s</style>
        <script type="application/json" id="report">%s</script>
        <script type="module">%s</script>"""
            .formatted(
                hash(script.toString()),
                hash(style),
                Base64.getEncoder().encodeToString(icon),
                style,
                // Keeps a name from closing the script element. JSON has "<" only in strings, where
                // the escape means the same.
                json.replace("<", "\\u003c"),
                script);
    return ASSETS.matcher(page).replaceFirst(Matcher.quoteReplacement(assets));
  }

  /** Appends a module after those that it imports, each in a scope of its own. */
  private static void link(String name, Set<String> linked, StringBuilder script) {
    if (!linked.add(name)) {
      return;
    }
    String source = PageFiles.get(name);
    IMPORT.matcher(source).results().forEach(m -> link(m.group(2), linked, script));
    String exports =
        EXPORT.matcher(source).results().map(m -> m.group(2)).collect(Collectors.joining(", "));
    String body = IMPORT.matcher(source).replaceAll("const $1 = modules[\"$2\"];");
    script.append(
        "modules[\"%s\"] = (() => {\n%sreturn { %s };\n})();\n"
            .formatted(name, EXPORT.matcher(body).replaceAll("$1"), exports));
  }

  private static String hash(String text) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return "sha256-" + Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
