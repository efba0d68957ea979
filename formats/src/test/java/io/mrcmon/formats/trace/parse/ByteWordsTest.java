package io.mrcmon.formats.trace.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ByteWordsTest {
  /** Mostly digits, with the neighbours of every boundary that the bit tricks draw. */
  private static final byte[] ALPHABET =
      "0123456789012345678901234567890123456789/:\"!#\\[] \u001f\u0000\u007f°¹¢\u0080ÿ"
          .getBytes(StandardCharsets.ISO_8859_1);

  @Property(seed = "7", tries = 400)
  void agreesWithReadingAByteAtATime(@ForAll long seed, @ForAll @IntRange(max = 30) int length) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = new byte[length];
    int letters = random.nextBoolean() ? ALPHABET.length : 41;
    for (int i = 0; i < length; i++) {
      bytes[i] = ALPHABET[random.nextInt(letters)];
    }
    for (int from = 0; from <= length; from++) {
      for (int to = from; to <= length; to++) {
        String text = new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
        assertThat(ByteWords.endOfDigits(bytes, from, to)).isEqualTo(from + run("[0-9]*", text));
        assertThat(ByteWords.endOfText(bytes, from, to))
            .isEqualTo(from + run("[^\"\\\\\\x00-\\x1f]*", text));
        assertThat(Numbers.plain(bytes, from, to))
            .isEqualTo(text.matches("[0-9]{1,18}") ? Long.parseLong(text) : Numbers.NOT_PLAIN);
      }
    }
  }

  private static int run(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().findFirst().orElseThrow().end();
  }
}
