
// The table of figures, and wealth, drawdown, rolling Sharpe ratio and returns by year.

/** Names each track, after its place in a sweep if it has one. The first equal weights are grey. */
function dressTracks() {
  const yardstick = RUN.tracks.find(track => /^naive\b/.test(track.label) && !track.place && !track.benchmark);
  const walker = RUN.tracks.find(track => track.walkForward);
  let next = 0;
  RUN.tracks.forEach(track => {
    track.name = (track.place ? track.place + ' ' : '') + shortSpec(track.label);
    track.colour = track === yardstick ? GREY : (track === walker ? INK : (track.benchmark ? '#000' : colourAt(next++)));
  });
}

function nameOf(track, name = track.name) {
  return [swatch(track.colour), name, ...badges(track)];
}

function trackLine(track, times, values) {
  return {name: track.name + (track.hindsight ? ' (hindsight)' : ''), colour: track.colour, times, values};
}

/** Shows the section. {@code onChange} is given the tracks drawn, now and after each choice. */
function showPerformance(atFirst, onChange) {
  const shown = new Set(atFirst);
  const redraw = () => {
    const tracks = RUN.tracks.filter(track => shown.has(track));
    const lines = series => tracks.map(track => trackLine(track, track.times, track[series]));
    drawWealth(byId('wealth'), tracks);
    drawLines(byId('drawdown'), lines('drawdown'), briefPercent, {
      yAxis: axis('value', briefPercent, {max: 0, min: ({min}) => (min < 0 ? null : -0.01)}),
      style: {areaStyle: {opacity: tracks.length > 2 ? 0 : 0.08}, lineStyle: {width: 1.2}},
    });
    drawLines(byId('rolling'), lines('rollingSharpe'), fixed, {
      yAxis: axis('value', brief),
      style: {lineStyle: {width: 1.2}},
      extra: [rules([{yAxis: 0}], {color: GREY, type: 'solid'})],
    });
    drawYears(tracks);
    showFigures(RUN.tracks.filter(track => shown.has(track) || !track.place));
    onChange(tracks);
  };
  byId('strategies').append(...RUN.tracks.map(track => {
    const button = element('button', {title: track.label}, ...nameOf(track, track.place));
    button.setAttribute('aria-pressed', shown.has(track));
    button.onclick = () => {
      if (!shown.delete(track)) shown.add(track);
      button.setAttribute('aria-pressed', shown.has(track));
      redraw();
    };
    return button;
  }));
  explainPerformance();
  redraw();
}

function explainPerformance() {
  const perPoint = Math.max(1, ...RUN.tracks.map(track => track.rowsPerPoint));
  const rolling = Math.max(1, Math.floor(RUN.rollingRows / perPoint)) * perPoint;
  byId('wealth-hint').textContent = 'What 1 became, on a log scale' +
      (perPoint > 1 ? `, drawn every ${whole(perPoint)} rows` : '') +
      '. Choose a strategy to show or hide it.';
  byId('rolling-hint').textContent = `Annualised, over the last ${plural(rolling, 'row')}.`;
  byId('figures-hint').textContent = 'Choose a heading to sort by it.' +
      (RUN.tracks.some(track => track.hindsight)
          ? ' A hindsight benchmark was shown the future, so nobody could have traded it.' : '');
}

function showFigures(tracks) {
  const strategy = {
    title: 'Strategy',
    className: 'left',
    ascendingFirst: true,
    key: track => RUN.tracks.indexOf(track),
    cell: track => [element('span', {title: track.label}, ...nameOf(track))],
  };
  const figures = Object.keys(FIGURES)
      .filter(name => RUN.figures.includes(name) || tracks.some(track => name in track.extras))
      .map(name => figureColumn(name, track => figureOf(track, name)));
  new Table(byId('figures'), [strategy, ...figures], tracks);
}

/** Round amounts of wealth between two logarithms. ECharts' log axis has only powers of ten. */
function wealthTicks(low, high) {
  const decades = (high - low) / Math.LN10;
  let ticks;
  if (decades < 0.8) {
    const step = roundStep((Math.exp(high) - Math.exp(low)) / 8);
    ticks = range(10).map(i => (Math.ceil(Math.exp(low) / step) + i) * step);
  } else {
    const stride = Math.ceil(decades / 8);
    const first = Math.floor(low / Math.LN10 / stride);
    const factors = decades < 1.3 ? [1, 1.5, 2, 3, 5, 7] : (decades < 3.5 ? [1, 2, 5] : [1]);
    ticks = range(10).flatMap(i => factors.map(factor => factor * 10 ** ((first + i) * stride)));
  }
  return ticks.filter(tick => Math.log(tick) >= low && Math.log(tick) <= high);
}

function drawWealth(host, tracks) {
  const lines = tracks.map(track => trackLine(track, track.times, track.logWealth));
  const [least, most] = extent([0, ...lines.flatMap(line => extent(line.values))]);
  const margin = 0.04 * (most - least) || 0.1;
  const [min, max] = [least - margin, most + margin];
  const ticks = wealthTicks(min, max).map(tick => ({yAxis: Math.log(tick), name: brief(tick, 7)}));
  const label = {position: 'start', distance: 8, color: MUTED, fontSize: 11, formatter: ({name}) => name};
  drawLines(host, lines, value => brief(Math.exp(value)), {
    yAxis: {type: 'value', show: false, min, max},
    style: {lineStyle: {width: 1.8}},
    extra: [rules(ticks, {color: 'rgba(22, 33, 58, 0.09)', type: 'solid'}, label), ...tracks.flatMap(endMark)],
  });
}

/** Marks where a line stops because everything was lost, which a log scale cannot show. */
function endMark(track) {
  const lost = track.logWealth.includes(-Infinity);
  const last = track.logWealth.findLastIndex(Number.isFinite);
  if (last < 0 || !(lost || track.status === 'failed')) return [];
  return [{
    type: 'scatter',
    data: [[track.times[last], track.logWealth[last]]],
    color: track.colour,
    symbolSize: 8,
    label: {show: true, position: 'right', color: RED, fontWeight: 'bold', formatter: lost ? 'ruined' : 'failed'},
  }];
}

function drawYears(tracks) {
  const years = [...new Set(tracks.flatMap(track => [...track.years.numbers]))].sort((a, b) => a - b);
  if (years.length === 0) return drawNothing(byId('years'), 'Nothing to draw.');
  const of = (track, series, year) => track.years[series][track.years.numbers.indexOf(year)] ?? NaN;
  const isPart = (year, i) => (i === 0 || i === years.length - 1) &&
      tracks.every(track => !(of(track, 'rows', year) >= 0.95 * RUN.periodsPerYear));
  const names = years.map((year, i) => (RUN.dated ? '' : 'Year ') + year + (isPart(year, i) ? '*' : ''));
  byId('years-hint').textContent =
      (RUN.dated ? 'Compounded over each calendar year.'
                 : `Compounded over each ${plural(RUN.periodsPerYear, 'row')}; the data has no dates.`) +
      (years.some(isPart) ? ' * Part of a year.' : '');
  const lines = tracks.map(track => trackLine(track, years, years.map(year => of(track, 'returns', year))));
  draw(byId('years'), {
    xAxis: axis('category', undefined, {data: names}),
    yAxis: axis('value', briefPercent),
    tooltip: {
      trigger: 'axis',
      axisPointer: {type: 'shadow'},
      formatter: ([{dataIndex: i}]) =>
        tip(names[i], lines.map(line => [line.name, percent(line.values[i]), line.colour])),
    },
    series: lines.map(line => ({
      type: 'bar',
      data: line.values.map(value => (Number.isFinite(value) ? value : null)),
      color: line.colour,
      barGap: 0,
      barMaxWidth: 36,
    })),
  });
}
