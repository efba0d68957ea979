package io.mrcmon.formats.trace.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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

  @Property(seed = "7", tries = 400)
  void fieldsAreThoseOfASplitString(@ForAll long seed, @ForAll @IntRange(max = 40) int length) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) "  \t,,+-!a\b\u00a0\u00ac".charAt(random.nextInt(12));
    }
    int from = random.nextInt(length + 1);
    int to = random.nextInt(from, length + 1);
    String text = new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
    Fields fields = new Fields();

    fields.splitWords(bytes, from, to);
    assertThat(texts(fields))
        .isEqualTo(
            Pattern.compile("[ \t]+").splitAsStream(text).filter(w -> !w.isEmpty()).toList());

    fields.split(new Line().set(bytes, from, to), 1, Limits.FIELDS);
    assertThat(texts(fields))
        .containsExactly(text.replaceAll("^[ \t]+|[ \t]+$", "").split("[ \t]*,[ \t]*", -1));
  }

  @Property(seed = "7", tries = 400)
  void timesAreThoseOfExactArithmetic(@ForAll long seed, @ForAll @IntRange(max = 18) int places) {
    SplittableRandom random = new SplittableRandom(seed);
    long digits = random.nextLong(Long.MAX_VALUE) >>> random.nextInt(16);
    BigDecimal number = BigDecimal.valueOf(digits, places);
    byte[] bytes = (number.toPlainString() + "7").getBytes(StandardCharsets.US_ASCII);

    assertThat(TimeScale.NS.parseMicros(bytes, 0, bytes.length - 1))
        .isEqualTo(number.movePointLeft(3).longValue());
    if (number.longValue() < 1_000_000_000_000L) {
      assertThat(TimeScale.S.parseMicros(bytes, 0, bytes.length - 1))
          .isEqualTo(number.movePointRight(6).longValue());
    }
  }

  private static List<String> texts(Fields fields) {
    String all = new String(fields.bytes(), StandardCharsets.ISO_8859_1);
    return IntStream.range(0, fields.count())
        .mapToObj(field -> all.substring(fields.start(field), fields.end(field)))
        .toList();
  }

  private static int run(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().findFirst().orElseThrow().end();
  }
}
