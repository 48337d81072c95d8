package io.streamfolio.live.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.operators.state.Outlook;
import io.streamfolio.operators.state.Vitals;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** How one portfolio stands, and whether its feed and its decisions are on time. */
final class Pulse {
  private static final int SILENT_BARS = 3;
  private static final long LEAST_SILENCE = 30_000;
  private static final long AFTER_CLOSE = 3_600_000;
  private static final long LONG_WEEKEND = 4 * Period.DAY_MILLIS;

  /** By the wall clock, when its last bar came, or the job started. */
  long heard = System.currentTimeMillis();

  volatile @Nullable Vitals vitals;
  volatile boolean silent;
  volatile boolean overdue;

  private BarGrid grid = new BarGrid(BarSize.DAY, List.of());

  void take(@Nullable Vitals now, BarGrid bars) {
    vitals = now;
    grid = bars;
  }

  /** Judges it by the wall clock and by the market's, and says whether that changes anything. */
  boolean judge(long now, long marketTime) {
    boolean wasSilent = silent;
    boolean wasOverdue = overdue;
    silent = isSilent(now);
    Vitals own = vitals;
    long grace =
        grid.size().millis()
            + (grid.size().isWholeDays() && grid.calendars().isEmpty() ? LONG_WEEKEND : 0);
    // A dead feed stops the market's time too, so the wall clock carries it on.
    overdue =
        own != null
            && own.nextDecision() != Vitals.NONE
            && Math.max(marketTime, grid.end(own.lastBar()) + (silent ? now - heard : 0))
                > own.nextDecision() + grace;
    return silent != wasSilent || overdue != wasOverdue;
  }

  private boolean isSilent(long now) {
    if (grid.size().isWholeDays()) {
      return grid.calendars().isEmpty()
          ? now - heard > grid.size().millis() + LONG_WEEKEND
          : now - AFTER_CLOSE > heard && now - AFTER_CLOSE > Outlook.after(grid, heard, 1);
    }
    long patience = Math.max(LEAST_SILENCE, SILENT_BARS * grid.size().millis());
    return now - heard > patience
        && (grid.calendars().isEmpty()
            || grid.calendars().stream()
                .anyMatch(
                    calendar ->
                        calendar.hoursAt(now) != null && calendar.hoursAt(now - patience) != null));
  }

  double figure(ToDoubleFunction<Vitals> figure) {
    Vitals own = vitals;
    return own == null ? Double.NaN : figure.applyAsDouble(own);
  }

  ObjectNode describe() {
    ObjectNode json =
        vitals == null ? Bulletins.JSON.createObjectNode() : Bulletins.JSON.valueToTree(vitals);
    return json.put("feedSilent", silent).put("overdue", overdue);
  }
}
