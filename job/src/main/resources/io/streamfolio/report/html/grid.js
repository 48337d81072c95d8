
// A sweep's grid: what each point is, and which one is selected.

const SWEEP = RUN.sweep;

/** The level of each point, from cycles of first, count, stride and length. */
function expand({cycles}) {
  const codes = new Int32Array(SWEEP.size);
  for (let c = 0, point = 0; c < cycles.length; c += 4) {
    const [first, count, stride, length] = cycles.subarray(c, c + 4);
    for (let i = 0; i < length; i++) codes[point++] = first + Math.floor(i / stride) % count;
  }
  return codes;
}

function sortKey(text) {
  if (text === '') return NaN;
  return Number.isNaN(Number(text)) ? text : Number(text);
}

const PARAMETERS = SWEEP.parameters.map(parameter =>
  ({...parameter, codes: expand(parameter), keys: parameter.levels.map(sortKey)}));
const TEMPLATES = expand(SWEEP.templates);

/** A family is an allocator with its fixed parameters: a SPEC without what was swept. */
const FAMILY_OF_TEMPLATE = SWEEP.templates.levels.map(template =>
  template.replace(/(?<=[:,])[^:,=]+=(,|$)/g, '').replace(/[:,]$/, ''));
const FAMILIES = [...new Set(FAMILY_OF_TEMPLATE)];

const PLACES = new Map(Array.from(SWEEP.ranking.points, (point, place) => [point, place]));
const RUINED = new Set(SWEEP.ruined);
const FAILED = new Set(SWEEP.failed);
const WINNER = SWEEP.ranking.points[0];

function valueAt(point, parameter) {
  return parameter.levels[parameter.codes[point]];
}

function familyAt(point) {
  return FAMILY_OF_TEMPLATE[TEMPLATES[point]];
}

function specAt(point) {
  return SWEEP.templates.levels[TEMPLATES[point]].replace(/([^:,=]+)=(?=,|$)/g, (blank, name) =>
    blank + valueAt(point, PARAMETERS.find(parameter => parameter.name === name)));
}

/** The swept flags of a point, as pairs of name and value. */
function optionsAt(point) {
  return PARAMETERS
      .filter(parameter => parameter.option && valueAt(point, parameter) !== '')
      .map(parameter => [parameter.name, valueAt(point, parameter)]);
}

function describePoint(point) {
  const options = optionsAt(point).map(pair => pair.join(' ')).join(', ');
  return shortSpec(specAt(point) + (options && ` (${options})`));
}

function standingAt(point) {
  return {
    status: RUINED.has(point) ? 'ruined' : (FAILED.has(point) ? 'failed' : 'ok'),
    hindsight: SWEEP.hindsight.includes(SWEEP.templates.levels[TEMPLATES[point]]),
  };
}

/** Whether a point ranks above another, or above none at all (−1). */
function outranks(point, other) {
  if (other < 0) return true;
  const [a, b] = [SWEEP.sharpe[point], SWEEP.sharpe[other]];
  if (a > b || a < b) return a > b;
  if (Number.isNaN(a) !== Number.isNaN(b)) return Number.isNaN(b);
  return (PLACES.get(point) ?? Infinity) < (PLACES.get(other) ?? Infinity);
}

function pointsWhere(test) {
  const points = [];
  for (let point = 0; point < SWEEP.size; point++) {
    if (test(point)) points.push(point);
  }
  return points;
}

function bestOf(points) {
  return points.reduce((best, point) => (outranks(point, best) ? point : best), -1);
}

/** The levels of a parameter that these points take, in ascending order. */
function levelsAmong(points, parameter) {
  const taken = new Uint8Array(parameter.levels.length);
  for (const point of points) taken[parameter.codes[point]] = 1;
  return range(taken.length)
      .filter(level => taken[level])
      .sort((a, b) => compareKeys(parameter.keys[a], parameter.keys[b], 1));
}

function levelText(parameter, level) {
  return shortSpec(parameter.levels[level]) || '–';
}

const SELECTION = {
  point: WINNER,
  watchers: [],

  /** Calls a function now, and whenever another point is selected. */
  watch(watcher) {
    this.watchers.push(watcher);
    watcher(this.point);
  },

  select(point) {
    this.point = point;
    this.watchers.forEach(watcher => watcher(point));
  },
};
