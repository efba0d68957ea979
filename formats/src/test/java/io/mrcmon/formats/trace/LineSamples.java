package io.mrcmon.formats.trace;

import io.mrcmon.formats.trace.layout.Layouts;
import io.mrcmon.formats.trace.parse.LineFormat;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** The sample of each text layout, for the tests of the modules that run a job. */
public final class LineSamples {
  private LineSamples() {}

  /** Each layout's name and text. */
  public static Stream<Arguments> all() {
    return Layouts.names().stream()
        .filter(name -> Layouts.named(name) instanceof LineFormat)
        .map(name -> Arguments.of(name, SampleTraces.of(name).text()));
  }
}
