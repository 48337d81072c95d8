
// The frame of the page: its heading, the warnings about the data, and the command.

const WARNINGS_OPEN = 4;

/** Builds the page, and records when it was first painted with every chart on it. */
function showReport(subject, showResults) {
  for (const slot of document.querySelectorAll('[data-part]')) {
    slot.replaceWith(byId('part-' + slot.dataset.part).content);
  }
  showHeading(subject);
  showWarnings();
  byId('command').append(snippet('The command that repeats it', RUN.command));
  byId('notes').append(...RUN.notes.map(note => element('li', {}, note)));
  showResults();
  requestAnimationFrame(() => setTimeout(() => {
    document.body.dataset.drawnMs = Math.round(performance.mark('drawn').startTime);
  }));
}

function showHeading(subject) {
  const files = RUN.files.map(file => file.split(/[\\/]/).filter(Boolean).at(-1));
  const source = files.length > 3 ? `${files[0]} and ${files.length - 1} more files` : files.join(', ');
  const title = `${subject} on ${plural(RUN.instruments.length, 'instrument')}`;
  const record = RUN.times.length === 0 ? [] : [
    `${timeLabel(RUN.times[0])} to ${timeLabel(RUN.times.at(-1))}`,
    plural(RUN.rows, 'scored row'),
  ];
  document.title = `${title} · Streamfolio`;
  byId('title').textContent = title;
  byId('subtitle').textContent =
      [source, ...record, `${brief(RUN.periodsPerYear, 6)} rows a year`].filter(Boolean).join(' · ');
}

function showWarnings() {
  const box = byId('warnings');
  box.hidden = RUN.warnings.length === 0;
  box.open = RUN.warnings.length <= WARNINGS_OPEN;
  box.querySelector('summary').textContent = `${plural(RUN.warnings.length, 'warning')} about the data`;
  RUN.warnings.forEach(warning => box.querySelector('ul').append(element('li', {}, warning)));
}
