
// The report of a backtest.

const SHOWN_AT_FIRST = 12;

/** The track that leads on a figure, among those that could have been traded to the end. */
function leader(name, direction) {
  return RUN.tracks
      .filter(track => !track.hindsight && !track.benchmark && track.status === 'ok')
      .sort((a, b) => compareKeys(figureOf(a, name), figureOf(b, name), direction))
      .find(track => Number.isFinite(figureOf(track, name)));
}

function showHighlights() {
  const highlights = [
    ['Best Sharpe ratio', 'sharpe', -1],
    ['Highest CAGR', 'cagr', -1],
    ['Lowest volatility', 'annual_volatility', 1],
    ['Smallest drawdown', 'max_drawdown', 1],
  ];
  for (const [title, name, direction] of highlights) {
    const track = leader(name, direction);
    if (!track) continue;
    const [plainTitle, format] = FIGURES[name];
    byId('highlights').append(tile(STRATEGIES.length > 1 ? title : plainTitle,
        format(figureOf(track, name)), element('span', {}, ...nameOf(track))));
  }
}

showReport(plural(STRATEGIES.length, 'strategy', 'strategies'), () => {
  dressTracks();
  showHighlights();
  showPerformance(RUN.tracks.filter((track, i) => i < SHOWN_AT_FIRST || track.benchmark), showDiagnostics);
  showHoldings(leader('sharpe', -1) ?? RUN.tracks[0]);
});
