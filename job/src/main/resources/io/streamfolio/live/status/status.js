'use strict';

// Names come from configurations and feeds, so all of them are set as text and never as markup.

const REFRESH_MILLIS = 2000;
const MOST_ROWS = 100;
const MOST_PROBLEMS = 10;

let latest = {portfolios: []};
let chosen;

const byId = id => document.getElementById(id);
const time = text => text?.replace('T', ' ').replace(/(\.\d+)?Z$/, '') ?? '–';

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function line({wealths, wealth}) {
  const values = [...wealths, wealth].filter(Number.isFinite);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [svg, path] = ['svg', 'polyline'].map(tag => document.createElementNS('http://www.w3.org/2000/svg', tag));
  svg.setAttribute('viewBox', `0 -0.05 ${Math.max(1, values.length - 1)} 1.1`);
  svg.setAttribute('preserveAspectRatio', 'none');
  path.setAttribute('points', values.map((value, i) => `${i},${high > low ? (high - value) / (high - low) : 0.5}`).join(' '));
  svg.append(path);
  return svg;
}

function standing(portfolio) {
  if (portfolio.status === 'training') return `training ${portfolio.rows}/${portfolio.training}`;
  return portfolio.status === 'ok' && portfolio.problems.length ? 'needs attention' : portfolio.status;
}

function row(portfolio) {
  const choose = () => {
    chosen = portfolio.name;
    showPortfolios();
  };
  return element('tr', {className: portfolio.name === chosen ? 'chosen' : ''},
      element('td', {}, element('button', {onclick: choose}, portfolio.name)),
      element('td', {className: portfolio.problems.length ? 'bad' : ''}, standing(portfolio)),
      ...[portfolio.wealth?.toFixed(4) ?? '–', line(portfolio), time(portfolio.lastBar), time(portfolio.lastAllocation),
        time(portfolio.nextDecision)].map(cell => element('td', {}, cell)));
}

function weights(portfolio) {
  const sorted = Object.entries(portfolio.weights).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
  return element('div', {className: 'scrolls'}, element('table', {id: 'weights'}, ...sorted.map(([name, weight]) => {
    const bar = element('div', {className: weight < 0 ? 'short' : ''});
    bar.style.width = `${100 * Math.abs(weight / sorted[0][1])}%`;
    return element('tr', {}, element('td', {}, name), element('td', {}, `${(100 * weight).toFixed(2)}%`),
        element('td', {className: 'bar'}, bar));
  })));
}

function showDetail(portfolio) {
  const scrolled = byId('weights')?.parentElement.scrollTop ?? 0;
  if (!portfolio) return byId('detail').replaceChildren();
  const facts = [portfolio.strategy, `${portfolio.bar} bars`, `sequence ${portfolio.sequence ?? '–'}`,
    `${portfolio.realPositions ? 'reported' : 'assumed'} holdings`,
    ...(portfolio.silent.length ? [`silent: ${portfolio.silent.join(', ')}`] : [])];
  byId('detail').replaceChildren(element('h2', {}, portfolio.name), element('small', {}, facts.join(' · ')),
      element('ul', {className: 'bad'}, ...portfolio.problems.map(problem => element('li', {}, `It ${problem}`))),
      line(portfolio), weights(portfolio));
  byId('weights').parentElement.scrollTop = scrolled;
}

function showPortfolios() {
  const wanted = byId('filter').value.toLowerCase();
  const found = latest.portfolios
      .filter(each => [each.name, ...Object.keys(each.weights)].some(name => name.toLowerCase().includes(wanted)))
      .sort((a, b) => Math.sign(b.problems.length) - Math.sign(a.problems.length));
  const detailed = found.find(each => each.name === chosen) ?? found[0];
  const focused = document.activeElement.matches('button') ? document.activeElement.textContent : undefined;
  chosen = detailed?.name;
  byId('count').textContent = `${Math.min(found.length, MOST_ROWS)} of ${latest.portfolios.length} shown. Times are in UTC.`;
  byId('portfolios').tBodies[0].replaceChildren(...found.slice(0, MOST_ROWS).map(row));
  [...document.querySelectorAll('button')].find(button => button.textContent === focused)?.focus({preventScroll: true});
  showDetail(detailed);
}

function showVerdict(words, well) {
  Object.assign(byId('verdict'), {textContent: words, className: well ? '' : 'bad'});
  document.title = `${words} · Streamfolio live`;
}

function show() {
  const {job, problems, rejections, well} = latest;
  showVerdict(well ? 'All is well' : `${problems.length} ${problems.length === 1 ? 'problem' : 'problems'}`, well);
  byId('job').textContent = `The job is ${job.committing ? 'running and committing' : 'not committing'}. ` +
      `Last checkpoint ${time(job.lastCheckpoint)}, last tick ${time(job.lastTick)}.`;
  byId('problems').replaceChildren(...problems.slice(0, MOST_PROBLEMS).map(problem => element('li', {}, problem)));
  byId('rejections').replaceChildren(...rejections.map(each =>
    element('li', {}, element('small', {}, `${time(each.time)} `), `${each.reason}: ${each.detail}`)));
  showPortfolios();
}

async function refresh() {
  try {
    latest = await (await fetch('status.json', {signal: AbortSignal.timeout(30000)})).json();
    const start = performance.now();
    show();
    document.body.dataset.drawnMs = Math.round(performance.now() - start);
  } catch (unanswered) {
    showVerdict('No answer; what follows is out of date', false);
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

byId('filter').oninput = showPortfolios;
refresh();
