
// One strategy's weights and turnover, and what allocators tuned by themselves.

const DIAGNOSTICS = new Map([
  ['lambda', ['Forgetting factor λ', 'Nearer 1 remembers longer.']],
  ['delta', ['Regularisation δ', 'Larger pulls the weights towards equal ones.']],
]);
const TOOLTIP_WEIGHTS = 12;

function showHoldings(first) {
  const names = RUN.tracks.map(track => trackLine(track).name);
  byId('holder').append(labelled('Strategy',
      chooser('holder', names, RUN.tracks.indexOf(first), i => drawHoldings(RUN.tracks[i]))));
  drawHoldings(first);
}

function drawHoldings(track) {
  const {decisions} = track;
  const layers = decisions.weights.map(({instrument, values}, i) =>
    ({instrument, values, name: RUN.instruments[instrument], colour: colourAt(i)}));
  const others = RUN.instruments.length - layers.length;
  const rest = [['long', decisions.otherLong, '#c3cad8'], ['short', decisions.otherShort, '#dcc9c6']]
      .filter(([, values]) => values.some(Boolean))
      .map(([side, values, colour]) => ({name: `${whole(others)} others, ${side}`, values, colour}));
  byId('weights-hint').textContent = 'Target weights, with short positions below zero.' +
      (others ? ` The ${layers.length} largest on average are named.` : '') +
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

function drawWeights(times, layers) {
  const host = byId('weights');
  if (times.length === 0) return drawNothing(host, 'It took no decision.');
  // The last weights are held to the end.
  const steps = [...times, RUN.times.at(-1)];
  const side = sign => layers
      .filter(layer => layer.values.some(weight => weight * sign > 0))
      .map(layer => ({
        type: 'line',
        stack: String(sign),
        step: 'end',
        data: pairs(steps, [...layer.values, layer.values.at(-1)].map(w => (w * sign > 0 ? w : 0))),
        color: layer.colour,
        symbol: 'none',
        lineStyle: {width: 0},
        areaStyle: {opacity: 0.85},
        emphasis: {disabled: true},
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
    yAxis: axis('value', briefPercent, {max: ({max}) => (Math.abs(max - 1) < 1e-4 ? 1 : null)}),
    tooltip: {trigger: 'axis', formatter},
    series: [...side(1), ...side(-1), rules([{yAxis: 0}], {color: INK, type: 'solid'})],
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
function showDiagnostics(tracks) {
  const host = byId('diagnostics');
  host.querySelectorAll('.chart').forEach(chart => echarts.getInstanceByDom(chart)?.dispose());
  const tuned = tracks
      .filter(track => !track.walkForward)
      .flatMap(track => track.decisions.diagnostics.map(series => ({...series, track})));
  const names = new Set([...DIAGNOSTICS.keys(), ...tuned.map(series => series.name)]);
  host.replaceChildren();
  for (const name of names) {
    const lines = tuned
        .filter(series => series.name === name)
        .map(({track, values}) => trackLine(track, track.decisions.times, values));
    if (lines.length === 0) continue;
    const [title, meaning] = DIAGNOSTICS.get(name) ?? [name, ''];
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
