package io.mrcmon.cli.system;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.api.common.typeutils.CompositeTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.KeyedBackendSerializationProxy;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;

/**
 * The names by which Flink finds state again: operator uids, state names and serializer classes.
 */
final class SavedNames {
  private static final ClassLoader LOADER = SavedNames.class.getClassLoader();

  private SavedNames() {}

  /** Reads them from a savepoint's folder. Names that belong to Flink itself are left out. */
  static Set<String> in(Path savepoint) throws IOException {
    Set<String> names = new TreeSet<>();
    try (var in = new DataInputStream(Files.newInputStream(savepoint.resolve("_metadata")))) {
      for (OperatorState operator :
          Checkpoints.loadCheckpointMetadata(in, LOADER, savepoint.toString())
              .getOperatorStates()) {
        String uid = operator.getOperatorUid().orElseThrow();
        names.add("operator-uid " + uid);
        for (OperatorSubtaskState subtask : operator.getStates()) {
          for (KeyedStateHandle handle : subtask.getManagedKeyedState()) {
            addStates(uid, (KeyGroupsStateHandle) handle, names);
          }
        }
      }
    }
    return names;
  }

  private static void addStates(String uid, KeyGroupsStateHandle handle, Set<String> names)
      throws IOException {
    var header = new KeyedBackendSerializationProxy<String>(LOADER);
    try (InputStream in = handle.openInputStream()) {
      header.read(new DataInputViewStreamWrapper(in));
    }
    for (StateMetaInfoSnapshot state : header.getStateMetaInfoSnapshots()) {
      if (state.getBackendStateType() == StateMetaInfoSnapshot.BackendStateType.KEY_VALUE) {
        names.add("state " + uid + " " + state.getName());
        state.getSerializerSnapshotsImmutable().values().forEach(s -> addClasses(s, names));
      }
    }
  }

  private static void addClasses(TypeSerializerSnapshot<?> serializer, Set<String> names) {
    if (serializer.getClass().getName().startsWith("io.mrcmon.")) {
      names.add("saved-class " + serializer.getClass().getName());
    }
    if (serializer instanceof CompositeTypeSerializerSnapshot<?, ?> composite) {
      for (TypeSerializerSnapshot<?> part : composite.getNestedSerializerSnapshots()) {
        addClasses(part, names);
      }
    }
  }
}
