
// One strategy's weights and turnover, and what allocators tuned by themselves.

const DIAGNOSTICS = new Map([
  ['lambda', ['Forgetting factor λ', 'Nearer 1 remembers longer.']],
  ['delta', ['Regularisation δ', 'Larger pulls the weights towards equal ones.']],
]);
const TOOLTIP_WEIGHTS = 12;
const CHARTED_BREACHES = 6;

/** Below this share, the other instruments would squeeze the named ones into a sliver. */
const READABLE_SHARE = 0.3;

function showHoldings(first) {
  const names = STRATEGIES.map(track => trackLine(track).name);
  const list = chooser('holder', names, STRATEGIES.indexOf(first), i => choose(STRATEGIES[i]));
  const withOthers = element('input', {type: 'checkbox', name: 'others'});
  const choose = track => {
    withOthers.checked = namedShare(track.decisions) >= READABLE_SHARE;
    withOthers.onchange = () => drawHoldings(track, withOthers.checked);
    withOthers.onchange();
    showAnatomy(track);
  };
  const wide = first.decisions.weights.length < RUN.instruments.length;
  byId('holder').append(labelled('Strategy', list), ...(wide ? [labelled('Show the others', withOthers)] : []));
  choose(first);
}

/** How much of the gross exposure is in the instruments that are named. */
function namedShare({weights, otherLong, otherShort}) {
  const size = values => values.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const named = weights.reduce((sum, {values}) => sum + size(values), 0);
  return named / (named + size(otherLong) + size(otherShort));
}

function drawHoldings(track, withOthers) {
  const {decisions} = track;
  const pale = colour => echarts.color.lerp(0.22, [colour, '#fff']);
  const layers = decisions.weights.map(({instrument, values}, i) =>
    ({instrument, values, name: RUN.instruments[instrument], colour: pale(colourAt(i))}));
  const others = RUN.instruments.length - layers.length;
  const rest = [['long', decisions.otherLong, '#c3cad8'], ['short', decisions.otherShort, '#dcc9c6']]
      .filter(([, values]) => withOthers && values.some(Boolean))
      .map(([side, values, colour]) => ({name: `${whole(others)} others, ${side}`, values, colour}));
  byId('weights-hint').textContent = 'Target weights, with short positions below zero.' +
      (others ? ` These are the ${layers.length} largest on average, which make up ` +
                `${percent(namedShare(decisions), 0)} of the gross exposure.` : '') +
      (decisions.perPoint > 1
          ? ` One decision in ${whole(decisions.perPoint)} is drawn, with their mean turnover.` : '');
  byId('instruments').replaceChildren(...[...layers, ...rest].map(layer =>
    element('span', {}, swatch(layer.colour), layer.name)));
  drawWeights(decisions.times, [...layers, ...rest]);
  drawLines(byId('turnover'), [trackLine(track, decisions.times, decisions.turnover)], briefPercent, {
    yAxis: axis('value', briefPercent, {splitNumber: 3}),
    style: {type: 'bar', barMaxWidth: 12},
  });
  showLatest(decisions, new Map(layers.map(layer => [layer.instrument, layer.colour])));
}

/** The upper edge of each layer's long (1) or short (−1) part, when they are piled up from zero. */
function pile(layers, sign) {
  let edge = [];
  return layers.map(({values, colour}) => {
    edge = Array.from(values, (weight, i) => (edge[i] ?? 0) + (weight * sign > 0 ? weight : 0));
    return {edge, colour};
  });
}

/** Stacked steps as polygons. ECharts' own skip small steps, which leaves gaps between layers. */
function staircase(times, layers) {
  const ends = [...times.slice(1), RUN.times.at(-1)];
  const renderItem = (_, chart) => {
    const x = time => chart.coord([time, 0])[0];
    const [lefts, rights] = [Array.from(times, x), ends.map(x)];
    const [zero, one] = [0, 1].map(weight => chart.coord([times[0], weight])[1]);
    const outline = edge => [
      [lefts[0], zero],
      ...edge.flatMap((weight, i) => [lefts[i], rights[i]].map(at => [at, zero + weight * (one - zero)])),
      [rights.at(-1), zero],
    ];
    return {
      type: 'group',
      children: layers.map(({edge, colour}) =>
        ({type: 'polygon', shape: {points: outline(edge)}, style: {fill: colour}})),
    };
  };
  return {type: 'custom', data: [[times[0], 0]], renderItem, silent: true, tooltip: {show: false}};
}

function drawWeights(times, layers) {
  const host = byId('weights');
  if (times.length === 0) return drawNothing(host, 'It took no decision.');
  const sides = [1, -1].map(sign => pile(layers, sign).reverse());
  // These set the scale, and give the tooltip its times.
  const outlines = sides.map(([{edge}]) => ({
    type: 'line',
    data: pairs(times, edge.map(weight => Number(weight.toPrecision(5)))),
    symbol: 'none',
    lineStyle: {opacity: 0},
  }));
  const formatter = ([{axisValue: time}]) => {
    const i = lastAtOrBefore(times, time);
    return tip(timeLabel(times[i]), layers
        .filter(layer => layer.values[i] !== 0)
        .sort((a, b) => Math.abs(b.values[i]) - Math.abs(a.values[i]))
        .slice(0, TOOLTIP_WEIGHTS)
        .map(layer => [layer.name, percent(layer.values[i]), layer.colour]));
  };
  draw(host, {
    xAxis: timeAxis(host),
    yAxis: axis('value', briefPercent),
    tooltip: {trigger: 'axis', formatter},
    series: [...outlines, staircase(times, sides.flat()), rules([{yAxis: 0}], {color: INK, type: 'solid'})],
  });
}

function showLatest({times, latest}, colours) {
  byId('latest-title').textContent = times.length ? `Last decision, ${timeLabel(times.at(-1))}` : '';
  const [low, high] = extent([0, ...latest]);
  const share = weight => 100 * weight / (high - low || 1) + '%';
  const held = range(latest.length).sort((a, b) => latest[b] - latest[a]);
  byId('latest').replaceChildren(...held.map(j => {
    const bar = element('i');
    bar.style.background = colours.get(j) ?? '#c3cad8';
    bar.style.marginLeft = share(Math.min(0, latest[j]) - low);
    bar.style.width = share(Math.abs(latest[j]));
    return element('div', {}, element('span', {}, RUN.instruments[j]), element('span', {}, bar),
        element('span', {}, percent(latest[j], 2)));
  }));
}

/** A chart for each thing that any of these tracks tuned. Walk-forward's picks have their own. */
/** Of the limits that were missed, those missed by most. On other decisions they were missed by 0. */
function charted(diagnostics) {
  const isBreach = ({name}) => /^(breach|no-volume):/.test(name);
  const breaches = diagnostics.filter(isBreach)
      .map(({name, values}) => ({name, values: values.map(value => value || 0)}))
      .sort((a, b) => extent(b.values)[1] - extent(a.values)[1]);
  return [...diagnostics.filter(series => !isBreach(series)), ...breaches.slice(0, CHARTED_BREACHES)];
}

function showDiagnostics(tracks) {
  const host = byId('diagnostics');
  host.querySelectorAll('.chart').forEach(chart => echarts.getInstanceByDom(chart)?.dispose());
  const tuned = tracks
      .filter(track => !track.walkForward)
      .flatMap(track => charted(track.decisions.diagnostics).map(series => ({...series, track})));
  const names = new Set([...DIAGNOSTICS.keys(), ...tuned.map(series => series.name)]);
  host.replaceChildren();
  for (const name of names) {
    const lines = tuned
        .filter(series => series.name === name)
        .map(({track, values}) => trackLine(track, track.decisions.times, values));
    if (lines.length === 0) continue;
    const [title, meaning] = DIAGNOSTICS.get(name) ?? [name.replace(/^share:/, 'Share of '), ''];
    const chart = element('div', {className: 'chart'});
    host.append(element('section', {className: 'card'},
        element('h2', {}, title),
        element('p', {className: 'hint'}, 'At each decision. ' + meaning),
        element('div', {className: 'legend keys'},
            ...lines.map(line => element('span', {}, swatch(line.colour), line.name))),
        chart));
    drawLines(chart, lines, brief, {style: {step: 'end'}});
  }
}
