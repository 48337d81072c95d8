
// Numbers as text. An undefined one is a dash.

function fixed(value, digits = 2) {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  const text = size >= 1e6 ? size.toExponential(1).replace('+', '') : size.toFixed(digits);
  return (value < 0 && Number(text) !== 0 ? '−' : '') + text;
}

function percent(value, digits = 1) {
  return Number.isFinite(value) ? fixed(100 * value, digits) + '%' : '–';
}

/** At most this many significant digits, for numbers of any size. */
function brief(value, digits = 4) {
  if (!Number.isFinite(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential() : String(rounded);
  return text.replace('+', '').replace(/-/g, '−');
}

function briefPercent(value, digits = 3) {
  return Number.isFinite(value) ? brief(100 * value, digits) + '%' : '–';
}

function smallPercent(value) {
  return Math.abs(value) >= 0.001 ? percent(value, 2) : briefPercent(value, 2);
}

/** A share that is only ever shown as 0% or 100% if it is exactly that. */
function chance(value) {
  if (value > 0 && value < 0.001) return '<0.1%';
  return value < 1 && value > 0.999 ? '>99.9%' : percent(value);
}

function whole(value) {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

function plural(count, noun, nouns = noun + 's') {
  return `${whole(count)} ${count === 1 ? noun : nouns}`;
}

function timeLabel(time) {
  return labelText(TIME_LABELS.get(time));
}

function labelText(label) {
  if (!RUN.dated) return 'row ' + label;
  return label === '0' ? 'the start' : label.replace(/T(.*?)(:00)?Z$/, ' $1 UTC');
}

/** A SPEC with its long decimals cut short, for places where it is read and not copied. */
function shortSpec(spec) {
  return spec.replace(/\d+\.\d{7,}/g, number => String(Number(Number(number).toPrecision(6))));
}

/** How each figure is headed, written and explained, in the order of the table. */
const FIGURES = {
  sharpe: ['Sharpe', fixed, 'Annual return above cash, over annual volatility'],
  sharpe_standard_error: ['±\u00a0s.e.', fixed, 'The standard error of the Sharpe ratio'],
  cagr: ['CAGR', percent, 'Compound annual growth rate'],
  annual_return: ['Annual return', percent, 'The mean return, times the periods in a year'],
  annual_volatility: ['Annual volatility', percent, 'The standard deviation of returns, annualised'],
  sortino: ['Sortino', fixed, 'Annual return above cash, over downside deviation'],
  calmar: ['Calmar', fixed, 'CAGR over the maximum drawdown'],
  max_drawdown: ['Max drawdown', percent, 'The largest fall of wealth from a peak'],
  summed_drawdown: ['Summed drawdown', percent, 'The largest fall of the running sum of returns'],
  average_gain: ['Average gain', smallPercent, 'The mean of the positive returns'],
  average_loss: ['Average loss', smallPercent, 'The mean of the negative returns'],
  win_rate: ['Win rate', percent, 'The share of returns that are positive'],
  turnover: ['Turnover', percent, 'The mean size of the trades after the first'],
  final_wealth: ['Final wealth', value => fixed(value, value < 10 ? 3 : 1), 'What 1 became'],
  alpha: ['Alpha', percent, 'The annual return that beta does not explain'],
  beta: ['Beta', fixed, 'The slope of returns on the benchmark’s'],
  tracking_error: ['Tracking error', percent, 'The annual volatility of returns above the benchmark’s'],
  information_ratio: ['Information ratio', fixed, 'Annual return above the benchmark’s, over tracking error'],
  breaches: ['Breaches', value => fixed(value, 0), 'The trades that could not keep every limit'],
};
