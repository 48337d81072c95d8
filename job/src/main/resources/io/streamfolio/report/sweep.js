
// The report of a sweep.

const TOP_SHOWN_AT_FIRST = 3;

showReport(plural(SWEEP.size, 'backtest'), () => {
  const walked = RUN.tracks.some(track => track.walkForward);
  const top = walked ? RUN.tracks.slice(0, -2) : RUN.tracks;
  top.forEach((track, i) => (track.place = `#${i + 1}`));
  dressTracks();
  showVerdict();
  new Surface();
  SELECTION.watch(showPoint);
  showRanking();
  showWalkForward();
  if (RUN.tracks.length > 0) {
    const atFirst = RUN.tracks.filter((track, i) => i < TOP_SHOWN_AT_FIRST || !track.place);
    showPerformance(atFirst, showDiagnostics);
    showHoldings(RUN.tracks[0]);
  } else {
    document.querySelectorAll('.of-tracks').forEach(section => section.remove());
  }
});
