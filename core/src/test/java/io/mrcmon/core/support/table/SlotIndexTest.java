package io.mrcmon.core.support.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.testing.Script;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SlotIndexTest {
  @Property(seed = "3", tries = 50)
  void itAgreesWithAMapAlsoAfterARestore(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SlotIndex index = new SlotIndex(100);
    Map<Integer, Long> keys = new HashMap<>();
    for (int i = 0; i < 2000; i++) {
      int slot = random.nextInt(1 + i / 4);
      long key = random.nextLong(-40, 40);
      if (keys.remove(slot) != null) {
        index.remove(slot);
      } else {
        keys.put(slot, key);
        index.put(slot, key);
      }
      if (i % 500 == 0) {
        byte[] saved = Script.saved(index::save);
        index = new SlotIndex(100);
        index.restore(new StateReader(saved));
      }
      Set<Integer> found = new HashSet<>();
      for (int each = index.find(key); each != SlotIndex.NONE; each = index.findNext(each)) {
        found.add(each);
      }
      assertThat(found)
          .isEqualTo(
              keys.keySet().stream()
                  .filter(each -> keys.get(each) == key)
                  .collect(Collectors.toSet()));
    }
  }
}
