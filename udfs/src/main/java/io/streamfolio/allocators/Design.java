package io.streamfolio.allocators;

import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;

/**
 * How the points of one grid share their work. An allocator is a {@link Signal}, which many points
 * read, and a {@link Rule}, which runs several points side by side. A backtest is the same with one
 * point, so the mathematics is written once.
 *
 * <p>A point's bits must not depend on which others share its signal or its rule.
 *
 * @param <V> a view: the parameters that decide what a point reads from its signal
 * @param <F> a frame: what a signal hands to its rules for one row
 */
public interface Design<V extends Comparable<V>, F> {
  /** Points whose keys are equal can read one signal, whatever their views. */
  default Object signalKey(Spec spec, Setting setting) {
    return 0;
  }

  /** Points with neighbouring views are put together. */
  V view(Spec spec, Setting setting);

  /** A signal that has seen nothing, for distinct views in rising order. */
  Signal<F> signal(List<V> views, Setting setting);

  /**
   * A rule that has seen nothing, with a lane for each spec.
   *
   * @param views where each lane's view is among the signal's
   */
  Rule<F> rule(List<Spec> specs, int[] views, Setting setting);

  /** The most points in one rule, up to {@link Lanes#WIDTH}. */
  default int lanes(Setting setting) {
    return Lanes.WIDTH;
  }

  /** The most views that it pays for one signal to serve. */
  default int mostViews(Setting setting) {
    return Integer.MAX_VALUE;
  }

  /**
   * Whether a target depends on when the earlier decisions fell. If not, all schedules share one
   * rule, which is asked for a target whenever any of them decides.
   */
  default boolean followsSchedule(Spec spec, Setting setting) {
    return false;
  }

  /** Whether a rule reads {@link Setting#limits}. If not, all limits share one rule. */
  default boolean followsLimits() {
    return false;
  }

  /**
   * Whether its rule reads {@link Setting#cost}, or states a problem for the mandate to solve; see
   * {@link Rule#optimiser}. The answer must be the same for all the points of a grid. Each set of
   * terms then has its own rule.
   */
  default boolean optimises(Setting setting) {
    return false;
  }

  /**
   * Tries a point before anything runs.
   *
   * @throws io.streamfolio.BadInputException if its parameters do not suit each other or the
   *     setting
   */
  default void check(Spec spec, Setting setting) {}

  /** Roughly the bytes that one lane takes. */
  default double laneBytes(Spec spec, Setting setting) {
    return 100 + 32.0 * setting.listed();
  }

  /** Roughly the bytes that a signal takes, once its windows have filled. */
  default double signalBytes(List<V> views, Setting setting) {
    return frameBytes(views, setting);
  }

  /** Roughly the bytes of one frame. */
  default double frameBytes(List<V> views, Setting setting) {
    return views.size() * (128 + 16.0 * setting.listed());
  }

  /** The version of what the signal and the rule write; see {@link Allocator#stateVersion}. */
  default int stateVersion() {
    return 1;
  }

  /** Reads the state of one point that ran alone: by default its signal's, then its rule's. */
  default void readAlone(DataInput in, int version, Signal<F> signal, Rule<F> rule)
      throws IOException {
    signal.read(in, version);
    rule.read(in, version);
  }
}
