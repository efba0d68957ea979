package io.mrcmon.core.models.real.miniature;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** Counts over a whole life, over the open epoch, and over a recent period that fades. */
public final class Ledger {
  private Counts life = new Counts();
  private Counts atEpochStart = new Counts();
  private Counts forgotten = new Counts();

  public Counts life() {
    return life;
  }

  public Counts epoch() {
    return life.plus(-1, atEpochStart);
  }

  public Counts recent() {
    return life.plus(-1, forgotten);
  }

  /** Ends the epoch, and keeps this share of the recent counts. */
  public void endEpoch(double kept) {
    atEpochStart = life.plus(0, life);
    if (kept < 1) {
      forgotten = life.plus(-kept, recent());
    }
  }

  public void clear() {
    life = new Counts();
    atEpochStart = new Counts();
    forgotten = new Counts();
  }

  public void save(StateWriter out) {
    life.save(out);
    atEpochStart.save(out);
    forgotten.save(out);
  }

  public void restore(StateReader in) {
    life = Counts.restore(in);
    atEpochStart = Counts.restore(in);
    forgotten = Counts.restore(in);
  }
}
