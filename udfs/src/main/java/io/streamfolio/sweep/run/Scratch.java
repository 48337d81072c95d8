package io.streamfolio.sweep.run;

import io.streamfolio.numerics.Lanes;

/** Room that all the rules and ledgers of a shard use in turn, so that it stays in the cache. */
final class Scratch {
  /** The most decisions that a rule takes ahead of its ledgers. */
  static final int MOST_WAITING = 4;

  private final int instruments;
  private final Targets[][] targets = new Targets[2][MOST_WAITING];
  private final Lanes[] adjusted = new Lanes[2];
  private final Lanes[] members = new Lanes[2];

  Scratch(int instruments) {
    this.instruments = instruments;
  }

  private static int kind(int lanes) {
    return lanes == 1 ? 0 : 1;
  }

  /** For the n-th of a rule's decisions that its ledgers have yet to take. */
  Targets targets(int n, int lanes) {
    Targets[] own = targets[kind(lanes)];
    if (own[n] == null) {
      own[n] = new Targets(instruments, lanes);
    }
    return own[n];
  }

  /** For a ledger's targets. */
  Lanes adjusted(int lanes) {
    return sized(adjusted, instruments, lanes);
  }

  /** For a rule's weights, when not every instrument is a member. */
  Lanes members(int count, int lanes) {
    return sized(members, count, lanes);
  }

  private static Lanes sized(Lanes[] made, int length, int lanes) {
    int kind = kind(lanes);
    if (made[kind] == null || made[kind].length() != length) {
      made[kind] = new Lanes(length, lanes);
    }
    return made[kind];
  }
}
