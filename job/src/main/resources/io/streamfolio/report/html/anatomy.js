
// One strategy's months, its worst drawdowns, where its return and risk came from, and what costs took.

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const PARTS_ON_A_PAGE = 12;

function showAnatomy(track) {
  document.querySelectorAll('.of-chosen').forEach(name => (name.textContent = track.name));
  showMonths(track.months);
  showDrawdowns(track.drawdowns);
  showParts(track);
}

function showMonths({numbers, returns}) {
  if (numbers.length === 0) return byId('months').replaceChildren(RUN.dated ? 'No row was scored.' : 'The data has no dates.');
  const byMonth = new Map(Array.from(numbers, (month, i) => [month, returns[i]]));
  const scale = innerExtent(returns.map(Math.abs), 0.05)[1] || 1;
  const cell = value => {
    const node = element('td', {}, value === undefined ? '' : percent(value));
    const strength = 0.6 * Math.min(1, Math.abs(value ?? 0) / scale);
    node.style.background = value < 0 ? `rgba(209, 72, 60, ${strength})` : `rgba(36, 88, 211, ${0.8 * strength})`;
    return node;
  };
  const years = [...new Set(Array.from(numbers, month => Math.floor(month / 12)))].reverse();
  byId('months').replaceChildren(element('table', {},
      element('thead', {}, element('tr', {}, ...['Year', ...MONTHS].map(title => element('th', {}, title)))),
      element('tbody', {}, ...years.map(year => element('tr', {},
          element('td', {}, String(year)), ...range(12).map(month => cell(byMonth.get(12 * year + month))))))));
}

function showDrawdowns(falls) {
  if (falls.length === 0) return byId('worst').replaceChildren('Wealth never fell.');
  const when = (title, name) => ({title, key: fall => fall[name], cell: fall => [fall[name] ? labelText(fall[name]) : 'not yet']});
  new Table(byId('worst'), [
    {title: 'Depth', className: 'strong', key: fall => fall.depth, cell: fall => [percent(fall.depth)]},
    when('Peak', 'peak'), when('Trough', 'trough'), when('Regained', 'recovery'),
    {title: 'Rows', key: fall => fall.rows, cell: fall => [whole(fall.rows)]},
  ], falls);
}

function showParts(track) {
  const {partReturns: returns, partRisks: risks} = track;
  byId('costs').textContent = '';
  if (!returns) return byId('parts').replaceChildren('Not known for this one.');
  const names = [...RUN.instruments, '(interest and fees)', '(costs)'];
  const isShown = part => part < RUN.instruments.length || Math.abs(returns[part]) > 1e-12;
  new Table(byId('parts'), [
    {title: 'Instrument', className: 'left', ascendingFirst: true, key: part => names[part], cell: part => [names[part]]},
    {title: 'Annual return', key: part => returns[part], cell: part => [percent(returns[part], 2)]},
    {title: 'Share of risk', key: part => risks[part], cell: part => [percent(risks[part])]},
  ], range(names.length).filter(isShown).sort((a, b) => compareKeys(risks[a], risks[b], -1)), {pageSize: PARTS_ON_A_PAGE});
  const format = FIGURES.final_wealth[1];
  byId('costs').textContent = isShown(names.length - 1)
    ? `Costs took ${percent(-returns.at(-1), 2)} a year. Without them, 1 would have become ` +
      `${format(track.wealthWithoutCosts)} and not ${format(figureOf(track, 'final_wealth'))}.`
    : 'No costs were charged; --cost-bps adds them.';
}
