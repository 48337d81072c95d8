
// The run's data, with each column of numbers unpacked into a typed array.

const RUN = unpack(JSON.parse(document.getElementById('data').textContent));
const STRATEGIES = RUN.tracks.filter(track => !track.benchmark);
const TIME_LABELS = new Map(RUN.timeLabels.map((label, i) => [RUN.times[i], label]));

function unpack(node) {
  if (node === null) return NaN;
  if (typeof node !== 'object') return node;
  if (node.$type) return new window[node.$type + 'Array'](decode(node.bytes).buffer);
  for (const key of Object.keys(node)) node[key] = unpack(node[key]);
  return node;
}

function decode(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function figureOf(track, name) {
  return track.figures[RUN.figures.indexOf(name)] ?? track.extras[name] ?? NaN;
}

function range(count) {
  return Array.from({length: count}, (_, i) => i);
}

/** The least and the greatest of the finite values; the wrong way round if there are none. */
function extent(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (Number.isFinite(value)) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

/** The values a share of the way in from each end, for a scale that an outlier should not set. */
function innerExtent(values, share) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const cut = Math.floor(sorted.length * share);
  return [sorted[cut], sorted[sorted.length - 1 - cut]];
}

/** The position of the last of the ascending times that is not after this one, or −1. */
function lastAtOrBefore(times, time) {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
