
// How the selected point fares as it trades more money.

const CAPITAL = PARAMETERS.find(parameter => parameter.option && parameter.name === 'capital');

/** The points that differ from this one in nothing but their capital, from the least to the most. */
function alongCapital(point) {
  const others = PARAMETERS.filter(parameter => parameter !== CAPITAL);
  return pointsWhere(other => TEMPLATES[other] === TEMPLATES[point] && Number.isFinite(capitalAt(other))
      && others.every(parameter => parameter.codes[other] === parameter.codes[point]))
      .sort((a, b) => capitalAt(a) - capitalAt(b));
}

function capitalAt(point) {
  return CAPITAL.keys[CAPITAL.codes[point]];
}

/** Where the Sharpe ratio has halved, interpolated on the chart's log scale. */
function describeCapacity(points) {
  const half = SWEEP.sharpe[points[0]] / 2;
  if (!(half > 0)) return 'It has no positive Sharpe ratio even with the least capital.';
  const at = points.findIndex(point => !(SWEEP.sharpe[point] > half));
  if (at < 0) return `It keeps over half its Sharpe ratio up to ${brief(capitalAt(points.at(-1)))}.`;
  const [low, high] = [points[at - 1], points[at]];
  const share = (SWEEP.sharpe[low] - half) / (SWEEP.sharpe[low] - SWEEP.sharpe[high]) || 0;
  return `Its Sharpe ratio has halved at about ${brief(capitalAt(low) * (capitalAt(high) / capitalAt(low)) ** share, 2)}.`;
}

function showCapacity(point) {
  const points = alongCapital(point);
  const growth = other => SWEEP.ranking.figures.cagr[PLACES.get(other)];
  byId('capacity-hint').textContent = `The selected point at each capital. ${describeCapacity(points)}`;
  const line = (value, color, yAxisIndex) =>
    ({type: 'line', data: pairs(points.map(capitalAt), points.map(value)), color, yAxisIndex, symbol: 'circle'});
  draw(byId('capacity-chart'), {
    grid: {top: 30, right: 52, bottom: 44},
    xAxis: axis('log', brief, {name: 'Capital'}),
    yAxis: [
      axis('value', brief, {name: 'Sharpe', nameLocation: 'end', nameGap: 12, nameTextStyle: {color: BLUE}}),
      axis('value', briefPercent,
          {name: 'CAGR', nameLocation: 'end', nameGap: 12, nameTextStyle: {color: PALETTE[1]}, splitLine: {show: false}}),
    ],
    tooltip: {
      trigger: 'axis',
      formatter: ([{dataIndex: i}]) => tip(`Capital ${brief(capitalAt(points[i]))}`,
          [['Sharpe', fixed(SWEEP.sharpe[points[i]]), BLUE], ['CAGR', percent(growth(points[i])), PALETTE[1]]]),
    },
    series: [line(other => SWEEP.sharpe[other], BLUE, 0), line(growth, PALETTE[1], 1)],
  });
}
