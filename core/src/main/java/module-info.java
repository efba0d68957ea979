/** Cache policies and miss ratio curves, for use inside a cache. */
// zero-allocation-hashing declares no module, so it goes by the name of its jar.
@SuppressWarnings("requires-automatic")
module io.mrcmon.core {
  requires static org.jspecify;
  requires zero.allocation.hashing;
  // For zero-allocation-hashing, which cannot ask for it itself.
  requires jdk.unsupported;

  exports io.mrcmon.core;
  exports io.mrcmon.core.lease;
}
