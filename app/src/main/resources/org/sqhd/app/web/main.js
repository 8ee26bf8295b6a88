// Starts a report, a comparison or the monitor, of a run or a scan.

const page = JSON.parse(byId('data').textContent);
const compared = page.kind === 'comparison';
const slider = new TimeSlider(() => showFigures(page.runs, slider.time, compared));

function showRuns() {
  showTitle([...new Set(page.runs.map((run) => run.summary.name))].join(' · '));
  slider.update(page.runs);
  showFigures(page.runs, slider.time, compared);
  showScenarios(page.runs, compared);
}

/** Follows the server's events until the run has done all its work; a stopped run may yet be resumed. */
function listen() {
  const events = new EventSource('events');
  let status;
  let watchdog;
  const reconnectIn = (seconds) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => {
      events.close();
      if (status?.status === 'running') showConnection('connection lost, retrying');
      listen();
    }, 1000 * seconds);
  };
  reconnectIn(30);
  events.addEventListener('results', (event) => {
    const { runs, scan } = JSON.parse(event.data);
    Object.assign(page, { runs, scan, stale: true });
    if (!scan) showRuns();
  });
  events.addEventListener('status', (event) => {
    status = JSON.parse(event.data);
    showConnection('');
    if (page.scan && page.stale) showScan(page.scan, status);
    page.stale = false;
    if (page.scan) showScanStatus(status);
    else showStatus(page.runs[0], status);
    reconnectIn(30); // a dead tunnel gives silence, not an error
    if (status.status === 'complete' || status.status === 'target-reached') {
      clearTimeout(watchdog);
      events.close();
    }
  });
  events.onerror = () => {
    events.close();
    if (status?.status === 'running') showConnection('connection lost, retrying');
    reconnectIn(2);
  };
}

if (page.kind === 'monitor') {
  showConnection('waiting for the run');
  listen();
} else if (page.scan) {
  showScan(page.scan, page.status);
  showScanStatus(page.status);
} else if (compared) {
  showRuns();
  showTables(page.tables);
  const warnings = page.runs.flatMap(({ label, summary }) =>
    summary.warnings.filter((_, i) => summary.warning_topics[i] !== 'breakdown').map((warning) => `${label}: ${warning}`));
  showWarnings([...page.notes, ...warnings]);
} else {
  showRuns();
  showStatus(page.runs[0], page.runs[0].summary);
  if (page.equations.length) showEquations(page.equations);
}
