
// The ranking. Its rows are places, from 0 for the winner.

const RANKING_PAGE = 10;

function showRanking() {
  const {points, figures} = SWEEP.ranking;
  const setting = (title, key, cell) => ({title, key, cell, className: 'left', ascendingFirst: true});
  const family = place => familyAt(points[place]);
  const columns = [
    setting('Place', place => place, place => [whole(place + 1), ...badges(standingAt(points[place]))]),
    ...(FAMILIES.length > 1 || PARAMETERS.length === 0 ? [setting('Strategy', family, place => [family(place)])] : []),
    ...PARAMETERS.map(parameter => setting(parameter.name,
        place => parameter.keys[parameter.codes[points[place]]],
        place => [levelText(parameter, parameter.codes[points[place]])])),
    ...Object.keys(figures).map(name => figureColumn(name, place => figures[name][place])),
  ];
  const table = new Table(byId('ranking'), columns, range(points.length), {
    pageSize: RANKING_PAGE,
    onPick: place => SELECTION.select(points[place]),
    isSelected: place => points[place] === SELECTION.point,
  });
  SELECTION.watch(() => table.markSelected());
  byId('ranking-hint').textContent = [
    points.length < SWEEP.size
        ? `The best ${whole(points.length)} of ${whole(SWEEP.size)} by Sharpe ratio; metrics.csv has all.`
        : 'By Sharpe ratio, with hindsight.',
    RUINED.size > 0 && `${whole(RUINED.size)} ruined.`,
    FAILED.size > 0 && `${whole(FAILED.size)} failed.`,
    'Choose a row to select it, or a heading to sort by it.',
  ].filter(Boolean).join(' ');
}
