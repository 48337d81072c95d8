
// The report of a sweep.

const TOP_SHOWN_AT_FIRST = 3;

showReport(plural(SWEEP.size, 'backtest'), () => {
  const top = RUN.tracks.slice(0, SWEEP.top);
  const walkers = RUN.tracks.filter(track => track.walkForward);
  top.forEach((track, i) => (track.place = `#${i + 1}`));
  dressTracks();
  showVerdict();
  new Surface();
  SELECTION.watch(showPoint);
  if (CAPITAL) {
    SELECTION.watch(showCapacity);
  } else {
    byId('capacity').remove();
  }
  showRanking();
  showWalkForward(walkers);
  if (RUN.tracks.some(track => !track.benchmark)) {
    const atFirst = [...top.slice(0, TOP_SHOWN_AT_FIRST), ...walkers.slice(0, 1).flatMap(withBenchmark)];
    showPerformance([...atFirst, ...RUN.tracks.filter(track => track.benchmark)], showDiagnostics);
    showHoldings(RUN.tracks[0]);
  } else {
    document.querySelectorAll('.of-tracks').forEach(section => section.remove());
  }
});
