
// Pieces of the page. Strings only ever become text nodes, so no name is read as markup.

function byId(id) {
  return document.getElementById(id);
}

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function swatch(colour) {
  const node = element('span', {className: 'swatch'});
  node.style.background = colour;
  return node;
}

/** What a reader must know before trusting a result. */
function badges({hindsight, benchmark, status}) {
  const badge = (text, tone, title) => element('span', {className: 'badge ' + tone, title}, text);
  return [
    hindsight && badge('hindsight', 'doubt', 'It was shown the future, so nobody could have traded it'),
    benchmark && badge('benchmark', 'doubt', 'It is compared with, and not traded'),
    status === 'ruined' && badge('ruined', 'bad', 'It lost everything, and scoring stopped there'),
    status === 'failed' && badge('failed', 'bad', 'Its numbers stopped being finite'),
  ].filter(Boolean);
}

function tile(title, value, remark, tone = '') {
  return element('div', {className: 'card tile ' + tone},
      element('p', {}, title), element('strong', {}, value), element('p', {}, remark));
}

function labelled(title, ...controls) {
  return element('label', {}, element('span', {}, title), ...controls);
}

/** A list to choose from, which reports the position chosen. */
function chooser(name, texts, chosen, onChoice) {
  const select = element('select', {name}, ...texts.map(text => element('option', {}, text)));
  select.selectedIndex = chosen;
  select.onchange = () => onChoice(select.selectedIndex);
  return select;
}

/** Text to paste elsewhere, with a button that copies it. */
function snippet(title, text) {
  // A span keeps each word whole, where a line would break after a dash.
  const block = element('pre', {}, ...text.split(/(\S*-\S+)/).map((part, i) =>
    (i % 2 ? element('span', {}, part) : part)));
  const button = element('button', {className: 'plain'}, 'Copy');
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = 'Copied';
    } catch {
      getSelection().selectAllChildren(block);
      button.textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
    }
    setTimeout(() => (button.textContent = 'Copy'), 1500);
  };
  return element('div', {},
      element('div', {className: 'snippet-title'}, element('h3', {}, title), button), block);
}

function figureColumn(name, value) {
  const [title, format, meaning] = FIGURES[name];
  const className = name === 'sharpe' ? 'strong' : '';
  return {title, meaning, className, key: value, cell: row => [format(value(row))]};
}

/** Orders numbers before words; what is undefined goes last in either direction. */
function compareKeys(a, b, direction) {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a === b ? 0 : (a < b ? -direction : direction);
}

/**
 * A table that sorts by any column and shows a page at a time. A column has a title, a key(row) to
 * sort by and a cell(row) that gives its content.
 */
class Table {
  constructor(host, columns, rows, {pageSize = Infinity, onPick, isSelected} = {}) {
    Object.assign(this, {columns, rows, pageSize, onPick, isSelected, order: rows, page: 0});
    this.heads = columns.map(column => this.head(column));
    this.body = element('tbody');
    this.position = element('span');
    this.previous = element('button', {className: 'plain', onclick: () => this.turn(-1)}, 'Previous');
    this.next = element('button', {className: 'plain', onclick: () => this.turn(1)}, 'Next');
    const head = element('thead', {}, element('tr', {}, ...this.heads));
    host.replaceChildren(
        element('div', {className: 'scroll'}, element('table', {}, head, this.body)),
        element('div', {className: 'pager', hidden: rows.length <= pageSize},
            this.position, this.previous, this.next));
    this.draw();
  }

  head(column) {
    const head = element('th', {className: column.className ?? '', title: column.meaning ?? ''},
        element('button', {}, column.title));
    head.onclick = () => {
      const now = head.getAttribute('aria-sort');
      const ascending = now ? now === 'descending' : column.ascendingFirst;
      this.heads.forEach(other => other.removeAttribute('aria-sort'));
      head.setAttribute('aria-sort', ascending ? 'ascending' : 'descending');
      this.order = this.rows
          .map(row => [column.key(row), row])
          .sort((a, b) => compareKeys(a[0], b[0], ascending ? 1 : -1))
          .map(pair => pair[1]);
      this.turn(-this.page);
    };
    return head;
  }

  turn(pages) {
    this.page += pages;
    this.draw();
  }

  draw() {
    const from = this.page && this.page * this.pageSize;
    const to = Math.min(from + this.pageSize, this.rows.length);
    this.shown = this.order.slice(from, to);
    this.body.replaceChildren(...this.shown.map(row => this.line(row)));
    this.position.textContent = `${whole(from + 1)}–${whole(to)} of ${whole(this.rows.length)}`;
    this.previous.disabled = from === 0;
    this.next.disabled = to === this.rows.length;
    this.markSelected();
  }

  markSelected() {
    this.shown.forEach((row, i) =>
      this.body.rows[i].classList.toggle('selected', this.isSelected?.(row) ?? false));
  }

  line(row) {
    const line = element('tr', {}, ...this.columns.map(column =>
      element('td', {className: column.className ?? ''}, ...column.cell(row))));
    if (this.onPick) {
      line.tabIndex = 0;
      line.onclick = () => this.onPick(row);
      line.onkeydown = event => event.key === 'Enter' && this.onPick(row);
    }
    return line;
  }
}
