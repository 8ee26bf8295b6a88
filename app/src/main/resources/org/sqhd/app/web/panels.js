// The parts of a page that are words and tables.

function showTitle(name) {
  byId('name').textContent = name;
  document.title = `${name} · sqhd`;
}

/** status: the fields of summary.json, and those that /api/status adds if the run is live. */
function showStatus(run, status) {
  const running = status.status === 'running';
  const live = running && 'workers' in status;
  Object.assign(byId('state'), {
    hidden: false,
    className: `badge ${status.status}`,
    textContent: (live && (status.preparing || (status.waiting_for_workers && 'waiting for workers'))) || status.status.replace('-', ' '),
  });
  Object.assign(byId('progress'), { hidden: !running, value: (status.preparing ? status.prepared : status.progress) ?? 0 });

  const { target, trajectories, requested_trajectories: requested } = status;
  const facts = [
    ['method', 'Method', status.method],
    run.sampled && ['trajectories', 'Trajectories', formatCount(trajectories) + (trajectories < requested ? ` of ${formatCount(requested)}` : '')],
    live && run.sampled && ['rate', 'Rate', formatRate(status.rate)],
    ['elapsed', 'Run time', formatDuration(status.wall_seconds)],
    live && ['left', ...timeLeft(status)],
    target && ['target', `Error of ${target.observable}`, targetProgress(status)],
    status.breakdown_time !== null && ['breakdown', 'Breakdown', `t = ${formatNumber(status.breakdown_time)}`],
    run.sampled && ['seed', 'Seed', run.seed],
  ];
  refresh(byId('facts'), facts.filter(Boolean), (all) =>
    all.map(([id, name, value]) => element('div', {}, element('dt', {}, name), element('dd', { id }, value))));
  showWarnings([status.failure && `The run failed: ${status.failure}`, ...status.warnings].filter(Boolean));
  showTables([...(live ? workerTables(status) : []), diagnosticsTable(status)]);
}

function timeLeft({ seconds_to_target: toTarget, seconds_left: toEnd }) {
  if (toTarget === null) return ['Time left', toEnd === null ? 'unknown' : formatDuration(toEnd)];
  const capped = toEnd !== null && toEnd < toTarget;
  return ['Time to target', formatDuration(toTarget) + (capped ? ` (the cap ends it in ${formatDuration(toEnd)})` : '')];
}

function targetProgress({ target, errors }) {
  const error = errors[target.observable];
  return `${error ? formatNumber(error, 3) : 'unknown'} (target ${formatNumber(target.error)})`;
}

const workerTables = ({ workers, notices }) => [
  {
    title: 'Workers',
    header: ['name', 'threads', 'delivered', 'rate'],
    textColumns: 1,
    rows: workers.map((worker) => [worker.name, String(worker.threads), formatCount(worker.trajectories), formatRate(worker.rate)]),
  },
  { title: 'Events, latest first', header: [], textColumns: 1, rows: notices.slice(-8).reverse().map((notice) => [notice]) },
];

const diagnosticsTable = ({ diagnostics }) => ({
  title: 'Diagnostics',
  header: [],
  textColumns: 1,
  rows: Object.entries(diagnostics).map(([name, value]) => [name.replaceAll('_', ' '), formatNumber(value)]),
});

function showWarnings(messages) {
  refresh(byId('warnings'), messages, () => messages.map((message) => element('li', {}, message)));
}

/** Tables in the form of Table.java; those without rows are left out. */
function showTables(tables) {
  refresh(byId('tables'), tables.filter((table) => table.rows.length), (all) => all.map(({ title, header, textColumns, rows }) => {
    const row = (tag, cells) =>
      element('tr', {}, ...cells.map((text, c) => element(tag, { className: c < textColumns ? '' : 'number' }, text)));
    return element('section', { className: 'panel' },
      element('h2', {}, title),
      element('table', {}, row('th', header), ...rows.map((cells) => row('td', cells))));
  }));
}

function showScenarios(runs, compared) {
  const scenarios = runs.map((run) => [compared ? `Scenario of ${run.label}` : 'Scenario', run.scenario]);
  refresh(byId('scenarios'), scenarios, () => scenarios.map(([title, text]) =>
    element('details', { open: !compared }, element('summary', {}, title), element('pre', {}, text))));
}

function showConnection(text) {
  Object.assign(byId('connection'), { hidden: !text, textContent: text });
}
