package io.mrcmon.core.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.testing.Script;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedModelsTest {
  private static final ModelContext CONTEXT =
      new ModelContext("v", ModelContract.OPTIONS, column -> {});

  /** A toy that records the version with which it was restored. */
  private static final class Versioned extends ToyModel {
    private final String id;
    private final int version;
    int restoredVersion;

    Versioned(String id, int version) {
      super(CONTEXT);
      this.id = id;
      this.version = version;
    }

    @Override
    public String id() {
      return id;
    }

    @Override
    public String title() {
      return "the toy of release " + version;
    }

    @Override
    public Map<String, String> options() {
      return Map.of();
    }

    @Override
    public int stateVersion() {
      return version;
    }

    @Override
    public void restore(StateReader in, int saved) {
      super.restore(in, saved);
      restoredVersion = saved;
    }
  }

  private static SavedModels saved(Model model) {
    return new SavedModels(
        new StateReader(Script.saved(out -> SavedModels.save(Map.of(), List.of(model), out))), 2);
  }

  @Test
  void aRewordedModelGetsItsStateAndTheVersionThatItWasSavedIn() {
    Versioned earlier = new Versioned("toy", 2);
    earlier.lastOffset = 42;
    Versioned later = new Versioned("toy", 3);
    assertThat(saved(earlier).restore(later)).isEmpty();
    assertThat(later.lastOffset).isEqualTo(42);
    assertThat(later.restoredVersion).isEqualTo(2);
  }

  @Test
  void stateFromALaterReleaseIsRefusedByName() {
    assertThatThrownBy(() -> saved(new Versioned("toy", 3)).restore(new Versioned("toy", 2)))
        .hasMessage(
            "the saved state of the toy of release 2 has format version 3, but this release reads 1 to 2");
  }

  @Test
  void aModelWithoutStateStartsCold() {
    assertThat(saved(new Versioned("toy", 1)).restore(new Versioned("other", 1)))
        .contains("it was added");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "the policies' curves|policies",
        "the curves for blocks of 4096 bytes|policies/4096",
        "the counter stack|counter-stack",
        "the leases|leases",
        "the access patterns|patterns",
        "the curve of ubm|curve/ubm",
        "the trials at the real size|trials"
      })
  void theTitlesOfVersionOneLeadToTheirIds(String title, String id) {
    byte[] versionOne =
        Script.saved(
            out -> {
              out.writeInt(1);
              out.writeString(title);
              out.writeInt(0);
              out.writeSized(new ToyModel(CONTEXT)::save);
            });
    Versioned model = new Versioned(id, 5);
    assertThat(new SavedModels(new StateReader(versionOne), 1).restore(model)).isEmpty();
    assertThat(model.restoredVersion).isEqualTo(1);
  }
}
