
// The report of a sweep.

const TOP_SHOWN_AT_FIRST = 3;

showReport(plural(SWEEP.size, 'backtest'), () => {
  const walked = RUN.tracks.some(track => track.walkForward);
  const top = walked ? RUN.tracks.slice(0, -2) : RUN.tracks;
  dressTracks((track, i) => (i < top.length ? `#${i + 1} ` : '') + shortSpec(track.label));
  showVerdict();
  new Surface();
  SELECTION.watch(showPoint);
  showRanking();
  showWalkForward();
  if (RUN.tracks.length > 0) {
    showPerformance(RUN.tracks.filter((_, i) => i < TOP_SHOWN_AT_FIRST || i >= top.length), showDiagnostics);
    showHoldings(RUN.tracks[0]);
  } else {
    document.querySelectorAll('.of-tracks').forEach(section => section.remove());
  }
});
