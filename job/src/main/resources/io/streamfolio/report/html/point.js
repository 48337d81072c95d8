
// The selected point: its figures, and what to paste to test it again or to trade it.

const POINT_FIGURES = ['sharpe', 'cagr', 'annual_volatility', 'sortino', 'max_drawdown', 'turnover'];

function shellWord(text) {
  return /^[\w.,:=/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** JSON's strings are YAML's too. Words that YAML would read as something else are quoted. */
function yamlName(text) {
  const plain = /^[A-Za-z][\w.-]*$/.test(text) && !/^(null|true|false|yes|no|on|off|y|n)$/i.test(text);
  return plain ? text : JSON.stringify(text);
}

function yamlValue(text) {
  return /^-?\w[\w.-]*$/.test(text) ? text : JSON.stringify(text);
}

function backtestCommand(point) {
  const flags = [['strategy', specAt(point)], ...optionsAt(point)];
  return [SWEEP.command, ...flags.map(([name, value]) => `--${name} ${shellWord(value)}`)].join(' ');
}

function liveConfiguration(point) {
  const options = new Map([...SWEEP.liveOptions.map(({name, value}) => [name, value]), ...optionsAt(point)]);
  return [
    'portfolios:',
    '  - name: core',
    `    strategy: ${JSON.stringify(specAt(point))}`,
    ...Array.from(options, ([name, value]) => `    ${name}: ${yamlValue(value)}`),
    `    instruments: [${RUN.instruments.map(yamlName).join(', ')}]`,
    'kafka:',
    '  bootstrap: 127.0.0.1:9092',
    'topics: {ticks: ticks, allocations: allocations, rejected: rejected}',
    'checkpoints: {dir: state, interval: 1s}',
    '',
  ].join('\n');
}

function showPoint(point) {
  const place = PLACES.get(point);
  const standing = standingAt(point);
  const figure = name => (name === 'sharpe' ? SWEEP.sharpe[point] : SWEEP.ranking.figures[name][place]);
  byId('point-rank').replaceChildren(
      place === undefined
          ? `Not among the best ${whole(PLACES.size)}; its other figures are in metrics.csv.`
          : `${familyAt(point)}, place ${whole(place + 1)} of ${whole(SWEEP.size)}`,
      ...badges(standing));
  byId('point-figures').replaceChildren(...POINT_FIGURES.map(name => {
    const [title, format] = FIGURES[name];
    return element('div', {}, element('dt', {}, title), element('dd', {}, format(figure(name))));
  }));
  byId('point-command').replaceChildren(snippet('Backtest it', backtestCommand(point)));
  byId('point-live').replaceChildren(standing.hindsight
      ? element('h3', {}, 'A hindsight benchmark cannot be traded live.')
      : snippet('Trade it live', liveConfiguration(point)));
}
