package io.mrcmon.formats.trace.parse;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.hash.Hashes;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks names and turns them into text, through a bounded cache so that repeats cost nothing. */
public final class Names {
  /** Half of the slots are used, which is room for well over the default limit of volumes. */
  private static final int MAX_VOLUME_SLOTS = 1 << 19;

  private static final int MAX_LABEL_SLOTS = 1 << 16;

  /** A name, with the id that stands for it in a batch. */
  public static final class Name {
    private final byte[] utf8;
    private final String text;
    private final Long id;

    private Name(byte[] utf8, String text) {
      this.utf8 = utf8;
      this.text = text;
      this.id = Hashes.ofUtf8(utf8, 0, utf8.length);
    }

    public String text() {
      return text;
    }

    public long id() {
      return id;
    }

    /** Records this name as the text behind its id. */
    public void label(RequestBatch batch) {
      batch.labels().putIfAbsent(id, text);
    }
  }

  private final String what;
  private final int maxBytes;
  private final int maxSlots;
  private @Nullable Name[] slots = new Name[16];
  private int size;
  private @Nullable Name last;

  private Names(String what, int maxBytes, int maxSlots) {
    this.maxSlots = maxSlots;
    this.what = what;
    this.maxBytes = maxBytes;
  }

  public static Names ofVolumes() {
    return new Names("the volume's name", Limits.NAME_BYTES, MAX_VOLUME_SLOTS);
  }

  public static Names ofLabels() {
    return new Names("a file or pc", Limits.LABEL_BYTES, MAX_LABEL_SLOTS);
  }

  /** Returns the text if it can be a volume's name, else throws {@link BadInputException}. */
  public static String checkVolume(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    return ofVolumes().get(utf8, 0, utf8.length).text();
  }

  public Name get(byte[] bytes, int from, int to) {
    if (to - from > maxBytes) {
      throw new BadInputException(
          RejectReason.LIMIT,
          what + " has " + (to - from) + " bytes, over the limit of " + maxBytes);
    }
    // Rows of one volume tend to come together, and comparing is cheaper than hashing.
    if (last != null && Arrays.equals(last.utf8, 0, last.utf8.length, bytes, from, to)) {
      return last;
    }
    int slot = slotOf(bytes, from, to);
    Name name = slots[slot];
    if (name == null) {
      name = decode(Arrays.copyOfRange(bytes, from, to));
      slots[slot] = name;
      if (++size > slots.length / 2) {
        // The cache starts empty instead of being rehashed, as it must anyway at its largest size.
        slots = new Name[Math.min(maxSlots, 4 * slots.length)];
        size = 0;
      }
    }
    last = name;
    return name;
  }

  private int slotOf(byte[] bytes, int from, int to) {
    int mask = slots.length - 1;
    int slot = (int) Hashes.ofUtf8(bytes, from, to - from) & mask;
    for (Name name = slots[slot]; name != null; name = slots[slot]) {
      if (Arrays.equals(name.utf8, 0, name.utf8.length, bytes, from, to)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private Name decode(byte[] utf8) {
    if (utf8.length == 0) {
      throw BadInputException.missing(what);
    }
    try {
      return new Name(
          utf8, StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8)).toString());
    } catch (CharacterCodingException e) {
      throw BadInputException.value(
          what, Numbers.text(utf8, 0, utf8.length), "is not UTF-8; save the input as UTF-8");
    }
  }
}
