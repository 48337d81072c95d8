
// What choosing from the past alone would have earned, and what it chose.

/** What follows the strategy in a label: the swept options, such as " (rebalance 50)". */
function variantOf(track) {
  return track.label.replace(/^\S+/, '');
}

/** A walk forward and equal weights on the same terms. */
function withBenchmark(walker) {
  return [RUN.tracks.find(track => track.label === 'naive' + variantOf(walker)), walker].filter(Boolean);
}

/** There is a walk for each combination of the swept options; the winner's comes first. */
function showWalkForward(walkers) {
  if (walkers.length === 0) {
    byId('walk-forward-words').textContent = 'The winner was chosen with hindsight. Add --walk-forward ' +
        'ROWS to the sweep to see what choosing from the past alone would have earned.';
    byId('walk-forward-charts').remove();
    return;
  }
  if (walkers.length > 1) {
    const terms = walkers.map(walker => variantOf(walker).slice(2, -1));
    byId('walks').append(labelled('Traded with', chooser('walk', terms, 0, i => showWalk(walkers[i]))));
  }
  showWalk(walkers[0]);
}

function showWalk(walker) {
  const compared = withBenchmark(walker);
  const tracks = [...new Set([...RUN.tracks.slice(0, Math.min(1, SWEEP.top)), ...compared])];
  const sharpe = track => fixed(figureOf(track, 'sharpe'));
  byId('walk-forward-words').textContent =
      'Holding whichever point had led lately, and paying for each switch, gave a Sharpe ratio of ' +
      `${sharpe(walker)}. The winner, known only afterwards, has ${fixed(VERDICT.sharpe)}` +
      (compared.length > 1 ? `, and equal weights have ${sharpe(compared[0])}.` : '.');
  byId('walk-forward-keys').replaceChildren(...tracks.map(track => element('span', {}, ...nameOf(track))));
  drawWealth(byId('walk-forward-wealth'), tracks);
  showPicks(byId('picks'), walker.decisions);
}

/** Offers a chart of each thing in which the picks differ. */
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
  byId('traits').replaceChildren();
  if (traits.length === 0) {
    return drawNothing(host,
        picked.length ? `It always picked ${describePoint(picked[0])}.` : 'It held equal weights throughout.');
  }
  const list = chooser('trait', traits.map(trait => trait.name), 0, i => drawPicks(host, times, picks, traits[i]));
  byId('traits').append(labelled('What it picked', list));
  drawPicks(host, times, picks, traits[0]);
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
