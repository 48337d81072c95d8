
// What choosing from the past alone would have earned, and what it chose.

function showWalkForward() {
  const walker = RUN.tracks.find(track => track.walkForward);
  if (!walker) {
    byId('walk-forward-words').textContent = 'The winner was chosen with hindsight. Add --walk-forward ' +
        'ROWS to the sweep to see what choosing from the past alone would have earned.';
    return;
  }
  const [winner, naive] = [RUN.tracks.at(0), RUN.tracks.at(-2)];
  const tracks = [...new Set([winner, naive, walker])];
  const sharpe = track => fixed(figureOf(track, 'sharpe'));
  byId('walk-forward-words').textContent =
      'Holding whichever point had led lately, and paying for each switch, gave a Sharpe ratio of ' +
      `${sharpe(walker)}. ` + (winner === naive ? '' : `The winner, known only afterwards, has ${sharpe(winner)}. `) +
      `Equal weights have ${sharpe(naive)}.`;
  const curves = element('div', {className: 'chart tall', id: 'walk-forward-wealth'});
  const picks = element('div', {id: 'picks'});
  byId('walk-forward-charts').append(
      element('div', {className: 'legend keys'}, ...tracks.map(track => element('span', {}, ...nameOf(track)))),
      curves, picks);
  drawWealth(curves, tracks);
  showPicks(picks, walker.decisions);
}

/** A chart for each thing in which the picks differ. */
function showPicks(host, {times, diagnostics}) {
  const picks = diagnostics.find(series => series.name === 'point')?.values ?? [];
  const picked = Array.from(picks).filter(Number.isFinite);
  const traits = [
    {name: 'Strategy', key: familyAt},
    ...PARAMETERS.map(parameter => ({
      name: parameter.name,
      key: point => parameter.keys[parameter.codes[point]],
    })),
  ].filter(trait => new Set(picked.map(trait.key)).size > 1);
  if (traits.length === 0) {
    host.append(element('h3', {},
        picked.length ? `It always picked ${describePoint(picked[0])}.` : 'It held equal weights throughout.'));
    return;
  }
  const list = chooser('trait', traits.map(trait => trait.name), 0, i => drawPicks(chart, times, picks, traits[i]));
  const chart = element('div', {className: 'chart short'});
  host.append(element('div', {className: 'controls'}, labelled('What it picked', list)), chart);
  drawPicks(chart, times, picks, traits[0]);
}

function drawPicks(host, times, picks, trait) {
  const keys = Array.from(picks, point => (Number.isNaN(point) ? NaN : trait.key(point)));
  const words = keys.some(key => typeof key === 'string') &&
      [...new Set(keys.filter(key => !Number.isNaN(key)))].sort((a, b) => compareKeys(a, b, 1));
  const values = words ? keys.map(key => (Number.isNaN(key) ? NaN : words.indexOf(key))) : keys;
  const describe = i => (Number.isNaN(picks[i]) ? 'equal weights' : describePoint(picks[i]));
  draw(host, {
    xAxis: timeAxis(host),
    yAxis: words
        ? axis('category', i => String(words[i]), {data: range(words.length), axisLabel: {width: 44, overflow: 'truncate'}})
        : axis('value', brief, {scale: true, splitNumber: 3}),
    tooltip: {trigger: 'axis', formatter: ([{dataIndex: i}]) => tip(timeLabel(times[i]), [[describe(i), '']])},
    series: [{
      type: 'line',
      step: 'end',
      data: pairs(times, values),
      color: INK,
      symbol: 'circle',
      symbolSize: 3,
      lineStyle: {width: 1},
    }],
  });
}
