
// The Sharpe surface: a slice of the grid through the selected point, along two parameters.

/** More cells than this could be neither seen nor drawn in time, so neighbours share one. */
const MOST_CELLS = 7500;
const MOST_ACROSS = 300;
const MOST_IN_A_LIST = 30;
const SHADES = ['#30195c', '#37508f', '#238a8d', '#58c168', '#f6e43a'];

class Surface {
  constructor() {
    SELECTION.watch(point => this.follow(point));
  }

  follow(point) {
    if (this.family !== familyAt(point)) this.openFamily(familyAt(point));
    this.varied.forEach(dimension => dimension.show(dimension.levels.indexOf(dimension.codes[point])));
    this.draw();
  }

  openFamily(family) {
    this.family = family;
    this.points = pointsWhere(point => familyAt(point) === family);
    this.varied = PARAMETERS
        .map(parameter => ({parameter, codes: parameter.codes, levels: levelsAmong(this.points, parameter)}))
        .filter(dimension => dimension.levels.length > 1);
    this.axes = [...this.varied].sort((a, b) => b.levels.length - a.levels.length).slice(0, 2);
    this.showAxisControls();
    byId('coordinates').replaceChildren(...this.varied.map(dimension => this.control(dimension)));
  }

  showAxisControls() {
    const names = this.varied.map(dimension => dimension.parameter.name);
    const lists = this.axes.length < 2 ? [] : ['across', 'up'].map((name, a) =>
      chooser(name, names, this.varied.indexOf(this.axes[a]), i => {
        if (this.varied[i] === this.axes[1 - a]) this.axes.reverse();
        else this.axes[a] = this.varied[i];
        lists.forEach((list, b) => (list.selectedIndex = this.varied.indexOf(this.axes[b])));
        this.draw();
      }));
    const families = chooser('family', FAMILIES, FAMILIES.indexOf(this.family), i =>
      SELECTION.select(bestOf(pointsWhere(point => familyAt(point) === FAMILIES[i]))));
    byId('axes').replaceChildren(
        ...(FAMILIES.length > 1 ? [labelled('Strategy', families)] : []),
        ...lists.map((list, a) => labelled(['Across', 'Up'][a], list)),
        element('button', {className: 'plain', onclick: () => SELECTION.select(WINNER)}, 'Select the winner'));
  }

  /** A list or a slider that moves the selection along one parameter. */
  control(dimension) {
    const {parameter, levels} = dimension;
    const move = i => SELECTION.select(this.nearestWith(dimension, levels[i]));
    if (levels.length <= MOST_IN_A_LIST) {
      const list = chooser(parameter.name, levels.map(level => levelText(parameter, level)), 0, move);
      dimension.show = i => (list.selectedIndex = i);
      return labelled(parameter.name, list);
    }
    const slider = element('input', {type: 'range', name: parameter.name, max: levels.length - 1});
    const reading = element('output');
    slider.oninput = () => move(slider.valueAsNumber);
    dimension.show = i => {
      slider.value = i;
      reading.textContent = levelText(parameter, levels[i]);
    };
    return labelled(parameter.name, slider, reading);
  }

  /** The point at this level that is most like the selected one; joined grids can have holes. */
  nearestWith(dimension, level) {
    let candidates = this.points.filter(point => dimension.codes[point] === level);
    for (const {codes} of this.varied) {
      const alike = candidates.filter(point => codes[point] === codes[SELECTION.point]);
      if (alike.length > 0) candidates = alike;
    }
    return bestOf(candidates);
  }

  draw() {
    if (this.axes.length === 0) {
      byId('surface-hint').textContent = '';
      this.drawn = undefined;
      return drawNothing(byId('surface'), 'No parameter of this strategy was swept.');
    }
    const held = this.varied.filter(dimension => !this.axes.includes(dimension));
    const settings = held.map(({parameter, codes}) =>
      `${parameter.name} ${levelText(parameter, codes[SELECTION.point])}`).join(', ');
    const slice = JSON.stringify([this.family, this.axes.map(({parameter}) => parameter.name),
      held.map(({codes}) => codes[SELECTION.point])]);
    if (slice === this.drawn) {
      this.chart.setOption({series: [{id: 'selected', data: [this.position(SELECTION.point)]}]});
    } else {
      this.drawn = slice;
      this.drawSlice(this.points.filter(point =>
        held.every(({codes}) => codes[point] === codes[SELECTION.point])), settings);
    }
  }

  drawSlice(points, settings) {
    const up = this.axes[1] && new Bands(this.axes[1], points, Math.sqrt(MOST_CELLS));
    const across = new Bands(this.axes[0], points, Math.min(MOST_ACROSS, MOST_CELLS / (up?.count ?? 1)));
    const best = new Int32Array(across.count * (up?.count ?? 1)).fill(-1);
    for (const point of points) {
      const cell = (up?.of(point) ?? 0) * across.count + across.of(point);
      if (outranks(point, best[cell])) best[cell] = point;
    }
    const cells = Array.from(best).filter(point => point >= 0);
    const sharpe = point => (Number.isNaN(SWEEP.sharpe[point]) ? null : SWEEP.sharpe[point]);
    this.position = point => [across.of(point), up ? up.of(point) : sharpe(point)];
    const data = cells.map(point => [...this.position(point), sharpe(point)]);
    const option = up ? heatMap(data, across, up) : curve(data);
    byId('surface-hint').textContent = (settings && `At ${settings}. `) +
        (cells.length < points.length ? 'Neighbours are merged, and the best of them is shown. ' : '') +
        (data.some(cell => cell[2] === null) ? 'A gap has no Sharpe ratio. ' : '') +
        'Click to select a point. A broad plateau is more to be trusted than a lone peak.';
    this.chart = draw(byId('surface'), {
      ...option,
      xAxis: across.axis({}),
      tooltip: {formatter: ({dataIndex}) => pointTip(cells[dataIndex])},
      series: [option.series, {
        id: 'selected',
        type: 'scatter',
        data: [this.position(SELECTION.point)],
        silent: true,
        zlevel: 1,
        symbolSize: 13,
        itemStyle: {color: '#fff', borderColor: RED, borderWidth: 3, opacity: 1},
      }],
    });
    this.chart.off('click');
    this.chart.on('click', ({dataIndex}) => SELECTION.select(cells[dataIndex]));
  }
}

/** An axis of a slice: the levels of a parameter, gathered into at most so many bands. */
class Bands {
  constructor({parameter}, points, most) {
    const levels = levelsAmong(points, parameter);
    const width = Math.ceil(levels.length / Math.floor(most));
    this.parameter = parameter;
    this.count = Math.ceil(levels.length / width);
    this.bandOfLevel = new Int32Array(parameter.levels.length);
    levels.forEach((level, i) => (this.bandOfLevel[level] = Math.floor(i / width)));
    this.texts = range(this.count).map(band => axisText(parameter, levels[band * width]));
  }

  of(point) {
    return this.bandOfLevel[this.parameter.codes[point]];
  }

  axis(more) {
    return axis('category', band => this.texts[band], {
      name: this.parameter.name,
      data: range(this.count),
      axisLabel: {padding: [2, 6], margin: 4},
      ...more,
    });
  }
}

function axisText(parameter, level) {
  const key = parameter.keys[level];
  return Number.isFinite(key) && !Number.isInteger(key) ? brief(key) : levelText(parameter, level);
}

function heatMap(data, across, up) {
  const roomy = up.count <= 7 && byId('surface').clientWidth / across.count >= 60;
  const values = data.map(cell => cell[2] ?? NaN);
  const [low = 0] = innerExtent(values, 0.01);
  const high = Math.max(low + 1e-6, extent(values)[1]);
  return {
    grid: {left: 64, top: 34, bottom: 42},
    yAxis: up.axis({nameGap: 48}),
    visualMap: {
      seriesIndex: 0,
      dimension: 2,
      min: low,
      max: high,
      text: [fixed(high), 'Sharpe ' + fixed(low)],
      textStyle: {color: MUTED, fontSize: 11},
      inRange: {color: SHADES},
      hoverLink: false,
      orient: 'horizontal',
      itemWidth: 10,
      right: 8,
      top: 0,
    },
    series: {
      type: 'heatmap',
      data,
      progressive: 0,
      // Below the middle of the cell, where the selected point is marked.
      label: {show: roomy, fontSize: 11, offset: [0, 14], formatter: ({value}) => fixed(value[2])},
      emphasis: {disabled: true},
    },
  };
}

function curve(data) {
  return {
    grid: {left: 64, bottom: 42},
    yAxis: axis('value', brief, {scale: true, name: 'Sharpe ratio', nameGap: 48}),
    series: {type: 'line', data, color: BLUE, symbol: 'circle', symbolSize: 6, showAllSymbol: true},
  };
}

function pointTip(point) {
  const {status} = standingAt(point);
  return tip(describePoint(point),
      [['Sharpe ratio', fixed(SWEEP.sharpe[point], 3)], ...(status === 'ok' ? [] : [['Status', status]])]);
}
