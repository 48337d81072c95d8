
// Whether the winner is real: the verdict in words, and the three charts behind it.

const VERDICT = SWEEP.verdict;
const TONES = {BEATS_BOTH: 'good', BEATS_CASH: 'doubt', BEATS_NAIVE: 'doubt', LUCK: 'bad'};
const BINS = 40;

function showVerdict() {
  const {finding, sharpe, pbo, pCash, pNaive, unlikely} = VERDICT;
  if (TONES[finding]) byId('verdict').classList.add(TONES[finding]);
  byId('verdict-headline').textContent = VERDICT.headline;
  if (Number.isFinite(sharpe)) {
    byId('verdict-winner').append(describePoint(WINNER), ...badges(standingAt(WINNER)));
  }
  byId('verdict-words').append(...verdictWords().filter(Boolean).map(text => element('p', {}, text)));
  const test = (title, value) => tile(title, chance(value), `passes at ${percent(unlikely, 0)} or less`,
      Number.isNaN(value) ? '' : (value <= unlikely ? 'good' : 'bad'));
  byId('highlights').append(
      tile('Winner’s Sharpe ratio', fixed(sharpe),
          `± ${fixed(SWEEP.ranking.figures.sharpe_standard_error[0])} standard error`),
      test('Chance without an edge on cash', pCash),
      test('Chance without an edge on equal weights', pNaive),
      tile('Probability of overfitting', chance(pbo), 'a blind pick has 50%'));
  drawSpread();
  drawSplits();
  drawRanks();
}

function verdictWords() {
  const {sharpe, luck, deflatedSharpe, pbo, trials, leftOut, inSample, outOfSample, pCash, pNaive} = VERDICT;
  const search = Number.isFinite(pCash) &&
      `If no trial beat cash, so good a best one would turn up in ${chance(pCash)} of searches like this.` +
      (Number.isFinite(pNaive) ? ` If none beat equal weights, so large a lead on them would in ${chance(pNaive)}.` : '');
  const median = values => innerExtent(values, 0.5)[0];
  const deflation = Number.isNaN(deflatedSharpe)
      ? 'No backtest has a Sharpe ratio with a standard error.'
      : `With no skill at all, the best of ${plural(trials, 'trial')} as alike as these would show a ` +
        `Sharpe ratio of about ${fixed(luck)}. The winner shows ${fixed(sharpe)}, which gives ` +
        `${chance(deflatedSharpe)} confidence that it truly beats that mark. Every trial counts as ` +
        'one. The mark grows with their spread, so correlation lowers it and real differences raise it.';
  const overfitting = Number.isNaN(pbo)
      ? 'Overfitting can be measured only with two different backtests and 16 scored rows.'
      : `History was split in half in ${whole(inSample.length)} ways. The best backtest on one half ` +
        `fell below the median on the other in ${chance(pbo)} of them, where a blind pick would in 50%. ` +
        `Its median Sharpe ratio went from ${fixed(median(inSample))} to ${fixed(median(outOfSample))}.`;
  return [
    search,
    deflation,
    overfitting,
    leftOut > 0 && `Left out, for failing or never moving: ${plural(leftOut, 'backtest')}.`,
    SWEEP.hindsight.length > 0 &&
        'The grid holds a hindsight benchmark, which has seen both halves of every split.',
  ];
}

/** Draws the share of the values in each of equal bins; the outer bins take what lies beyond. */
function drawHistogram(host, values, {low, high, step, bins, colour, format, name, extra}) {
  const width = (high - low) / bins;
  const finite = values.filter(Number.isFinite);
  const counts = new Float64Array(bins);
  for (const value of finite) {
    counts[Math.max(0, Math.min(bins - 1, Math.floor((value - low) / width)))]++;
  }
  const edges = i => `${format(low + i * width)} to ${format(low + (i + 1) * width)}`;
  draw(host, {
    grid: {left: 40, top: 22, bottom: 42},
    xAxis: [
      axis('value', format, {min: low, max: high, name, splitLine: {show: false}, interval: step}),
      {type: 'category', show: false, data: range(bins)},
    ],
    yAxis: axis('value', briefPercent, {splitNumber: 4}),
    tooltip: {formatter: ({dataIndex: i}) => tip(edges(i), [['Count', whole(counts[i])]])},
    series: [{
      type: 'bar',
      xAxisIndex: 1,
      barCategoryGap: '12%',
      data: range(bins).map(i =>
        ({value: counts[i] / finite.length, itemStyle: {color: colour(low + (i + 0.5) * width)}})),
    }, extra],
  });
}

function drawSpread() {
  const {sharpe, luck} = VERDICT;
  if (Number.isNaN(sharpe)) return drawNothing(byId('spread'), 'No backtest has a Sharpe ratio.');
  const [least, most] = extent([...innerExtent(SWEEP.sharpe, 0.001), sharpe, luck]);
  const step = roundStep((most - least || 1) / 5);
  const mark = (name, xAxis, color, align) => ({name, xAxis, lineStyle: {color}, label: {color, align}});
  drawHistogram(byId('spread'), SWEEP.sharpe, {
    low: step * (Math.ceil(least / step - 0.2) - 1),
    high: step * (Math.floor(most / step + 0.2) + 1),
    step,
    bins: BINS,
    colour: () => '#8fa9e6',
    format: value => brief(Number(value.toFixed(6)), 3),
    name: 'Sharpe ratio',
    extra: rules([
      mark('luck', luck, RED, luck < sharpe ? 'right' : 'left'),
      mark('winner', sharpe, INK, luck < sharpe ? 'left' : 'right'),
    ], {type: 'dashed'}, {formatter: '{b}', fontSize: 11}),
  });
}

function drawSplits() {
  const {inSample, outOfSample} = VERDICT;
  if (inSample.length === 0) return drawNothing(byId('splits'), 'Not defined for this sweep.');
  const [low, high] = extent([...extent(inSample), ...extent(outOfSample)]);
  const step = roundStep((high - low || 1) / 6);
  const scale = {min: step * Math.floor(low / step), max: step * (Math.floor(high / step) + 1), interval: step};
  const diagonal = [[{coord: [scale.min, scale.min]}, {coord: [scale.max, scale.max]}]];
  draw(byId('splits'), {
    grid: {left: 48, top: 22, bottom: 42},
    xAxis: axis('value', brief, {...scale, name: 'In sample'}),
    yAxis: axis('value', brief, {...scale, name: 'Out of sample', nameGap: 34}),
    series: [{
      type: 'scatter',
      data: pairs(inSample, outOfSample),
      large: true,
      progressive: 0,
      silent: true,
      symbolSize: 2,
      itemStyle: {color: BLUE, opacity: 0.2},
    }, rules(diagonal, {color: GREY, type: 'dashed'},
        {position: 'insideStartTop', formatter: 'no decay', color: MUTED, fontSize: 11})],
  });
}

function drawRanks() {
  const ranks = VERDICT.relativeRank;
  if (ranks.length === 0) return drawNothing(byId('ranks'), 'Not defined for this sweep.');
  // A winner at the median counts half to each side, as it does in the probability.
  const sided = ranks.map((rank, i) => (rank === 0.5 && i % 2 ? 0.499 : rank));
  drawHistogram(byId('ranks'), sided, {
    low: 0,
    high: 1,
    step: 0.25,
    bins: 20,
    colour: rank => (rank < 0.5 ? RED : BLUE),
    format: value => percent(value, 0),
    name: 'Percentile out of sample',
    extra: rules([{xAxis: 0.5}], {color: GREY, type: 'dashed'},
        {formatter: 'median', color: MUTED, fontSize: 11}),
  });
}
