
// What the charts share. Tooltips are built as elements, because ECharts reads a string as HTML.

const YEAR_MILLIS = 365.25 * 86400e3;
const INK = '#16213a';
const MUTED = '#5d6880';
const RULE = '#e9ecf3';
const GREY = '#8b94a7';
const BLUE = '#2458d3';
const RED = '#d1483c';
const PALETTE = [
  BLUE, '#e8890c', '#14967a', '#c93c7c', '#7b52d1', '#17a2c9', '#9a6b3c', '#7fa312', RED, '#34466e',
];

/** A colour for each position; after the palette, hues a golden angle apart. */
function colourAt(i) {
  return PALETTE[i] ?? `hsl(${Math.round(i * 137.5) % 360}, 52%, ${i % 2 ? 66 : 46}%)`;
}

const RESIZER = new ResizeObserver(entries => {
  for (const {target} of entries) {
    const chart = echarts.getInstanceByDom(target);
    if (chart && chart.getWidth() !== target.clientWidth) chart.resize();
  }
});

function draw(host, option) {
  if (host.classList.contains('empty')) {
    host.classList.remove('empty');
    host.replaceChildren();
  }
  const chart = echarts.getInstanceByDom(host) ?? echarts.init(host);
  RESIZER.observe(host);
  chart.setOption({
    animation: false,
    useUTC: true,
    textStyle: {fontFamily: getComputedStyle(document.body).fontFamily},
    ...option,
    // Without a zlevel, ECharts 5.3 warns about the dot that it draws under the pointer.
    series: option.series.map(series => ({zlevel: 0, ...series})),
    grid: {left: 52, right: 14, top: 12, bottom: 26, ...option.grid},
    tooltip: {confine: true, transitionDuration: 0, borderColor: RULE, ...option.tooltip},
  }, true);
  return chart;
}

function drawNothing(host, reason) {
  echarts.getInstanceByDom(host)?.dispose();
  host.classList.add('empty');
  host.replaceChildren(reason);
}

/** A tooltip: a heading, then rows of a name, a value and perhaps a colour. */
function tip(heading, rows) {
  return element('div', {className: 'tip'}, element('b', {}, heading),
      ...rows.map(([name, value, colour]) => element('div', {},
          element('span', {}, ...(colour ? [swatch(colour)] : []), name), element('b', {}, value))));
}

function axis(type, format, more = {}) {
  // ECharts passes a second argument, which a format would take for its digits.
  const formatter = typeof format === 'function' ? value => format(value) : format;
  return {
    type,
    axisLine: {show: type !== 'value', onZero: false, lineStyle: {color: '#c9d0de'}},
    axisTick: {show: false},
    splitLine: {show: type === 'value', lineStyle: {color: RULE}},
    nameLocation: 'middle',
    nameGap: 26,
    nameTextStyle: {color: MUTED},
    ...more,
    axisLabel: {color: MUTED, fontSize: 11, hideOverlap: true, formatter, ...more.axisLabel},
  };
}

function timeAxis(host) {
  const labels = Math.max(3, Math.round(host.clientWidth / 130));
  const years = (RUN.times.at(-1) - RUN.times[0]) / YEAR_MILLIS;
  const span = {
    min: RUN.times[0],
    max: RUN.times.at(-1),
    splitNumber: years > labels ? years / roundStep(0.7 * years / labels) : labels,
    splitLine: {show: false},
  };
  return RUN.dated
      ? axis('time', {year: '{yyyy}', month: '{MMM} {yyyy}', day: '{d} {MMM}'}, span)
      : axis('value', whole, {...span, axisLabel: {showMinLabel: false, showMaxLabel: false}});
}

/** Straight lines across a chart, each {xAxis} or {yAxis}, as a series of their own. */
function rules(lines, lineStyle, label = {show: false}) {
  return {
    type: 'line',
    data: [],
    markLine: {silent: true, symbol: 'none', precision: 12, z: 1, lineStyle, label, data: lines},
  };
}

function pairs(times, values) {
  return Array.from(times, (time, i) => [time, Number.isFinite(values[i]) ? values[i] : null]);
}

/** A tooltip that gives each line's last value, since lines need not share their times. */
function timeTooltip(lines, format) {
  return {
    trigger: 'axis',
    formatter: ([{axisValue: time}]) => tip(timeLabel(time), lines
        .filter(line => time >= line.times[0] && time <= line.times.at(-1))
        .map(line => [line, line.values[lastAtOrBefore(line.times, time)]])
        .sort((a, b) => compareKeys(a[1], b[1], -1))
        .map(([line, value]) => [line.name, format(value), line.colour])),
  };
}

/** Draws lines over time, each {name, colour, times, values}. */
function drawLines(host, lines, format, {yAxis, style, extra = []} = {}) {
  if (!lines.some(line => line.values.some(Number.isFinite))) {
    return drawNothing(host, 'Nothing to draw.');
  }
  const series = lines.map(line => ({
    type: 'line',
    data: pairs(line.times, line.values),
    color: line.colour,
    showSymbol: line.times.length === 1,
    symbol: 'circle',
    lineStyle: {width: 1.5},
    emphasis: {disabled: true},
    ...style,
  }));
  draw(host, {
    xAxis: timeAxis(host),
    yAxis: yAxis ?? axis('value', format, {scale: true}),
    tooltip: timeTooltip(lines, format),
    series: [...series, ...extra],
  });
}

/** The least of 1, 2 and 5 times a power of ten that is at least this large. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least);
}
