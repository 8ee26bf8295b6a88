// The page of a scan: its status, and a table of its points. `status` has the fields of its
// summary.json, and those that /api/status adds if it is live.

const MOST_SLIDER_STOPS = 2000;

/** The time that a scan's figures show; undefined stands for the end of each point. */
let scanTime;

const valueText = (value) => (typeof value === 'number' ? formatNumber(value, 8) : value);

function showScan(scan, status) {
  const points = status.points.map((point, p) => ({ ...point, series: scan.series[p] }));
  const axes = Object.entries(status.scan).map(([key, values]) => ({ key, values }));
  const draw = () => showScanFigures(axes, points, scanTime);
  showTitle(status.name);
  showScanSlider(points, draw);
  draw();
  showScenarios([scan], false);
}

function showScanSlider(points, draw) {
  const scalars = points.flatMap((point) => point.series.filter(isScalar).slice(0, 1));
  const times = scalars.flatMap((series) => series.sections[0].frames.map((frame) => frame.time))
    .sort((a, b) => a - b)
    .filter((time, i, all) => i === 0 || !sameTime(time, all[i - 1]));
  const ends = new Set(points.map((point) => point.end_time));
  // The last stop is the end, which need not be the same time at every point.
  const stops = [...times.filter((time) => ends.size > 1 || ![...ends].some((end) => sameTime(end, time))), undefined];
  const label = () => {
    const text = scanTime !== undefined ? formatNumber(scanTime) : ends.size === 1 ? formatNumber([...ends][0]) : 'end';
    byId('now').textContent = byId('slider').ariaValueText = text;
  };
  byId('time').hidden = times.length < 2 || times.length > MOST_SLIDER_STOPS;
  byId('slider').max = stops.length - 1;
  byId('slider').value = stops.includes(scanTime) ? stops.indexOf(scanTime) : stops.length - 1;
  byId('slider').oninput = (event) => {
    scanTime = stops[event.target.valueAsNumber];
    label();
    draw();
  };
  label();
}

function showScanStatus(status) {
  const running = status.status === 'running';
  const live = running && 'workers' in status;
  Object.assign(byId('state'), {
    hidden: false,
    className: `badge ${status.status}`,
    textContent: live && status.waiting_for_workers ? 'waiting for workers' : status.status.replace('-', ' '),
  });
  Object.assign(byId('progress'), { hidden: !running, value: status.progress });
  const done = status.points.filter((point) => ['complete', 'target-reached'].includes(point.status)).length;
  const facts = [
    ['keys', 'Scan of', Object.keys(status.scan).join(', ')],
    ['points', 'Points', done < status.points.length ? `${formatCount(done)} of ${formatCount(status.points.length)}` : formatCount(done)],
    status.requested_trajectories > 0 && ['trajectories', 'Trajectories', formatCount(status.trajectories)],
    ['elapsed', 'Run time', formatDuration(status.wall_seconds)],
    live && ['left', 'Time left', status.seconds_left === null ? 'unknown' : formatDuration(status.seconds_left)],
  ];
  refresh(byId('facts'), facts.filter(Boolean), (all) =>
    all.map(([id, name, value]) => element('div', {}, element('dt', {}, name), element('dd', { id }, value))));
  showWarnings([status.failure, ...status.warnings].filter(Boolean));
  showTables([pointsTable(status), ...(live ? workerTables(status) : [])]);
  if (page.kind === 'report') linkReports(status.points);
}

const pointsTable = ({ scan, points }) => ({
  title: 'Points',
  header: ['folder', ...Object.keys(scan), 'status', 'warnings', 'trajectories', 'valid until'],
  textColumns: Object.keys(scan).length + 3,
  rows: points.map((point) => [
    point.folder,
    ...Object.values(point.values).map(valueText),
    point.status === 'running' ? `running, ${Math.floor(100 * point.progress)}%` : point.status.replace('-', ' '),
    [...new Set(point.warning_topics)].join(', '),
    point.trajectories ? formatCount(point.trajectories) : '',
    point.valid_until === null ? '' : formatNumber(point.valid_until),
  ]),
});

/** A point that has results has a report of its own, in its folder. */
function linkReports(points) {
  const [, ...rows] = byId('tables').querySelector('table').rows;
  points.forEach((point, p) => {
    if (point.valid_until !== null) rows[p].cells[0].replaceChildren(element('a', { href: `${point.folder}/report.html` }, point.folder));
  });
}
