// The time that all figures show. Until the reader moves it, it follows the latest result.

class TimeSlider {
  #times = [];
  #chosen;

  constructor(onChange) {
    byId('slider').oninput = (event) => {
      this.#chosen = this.#times[event.target.valueAsNumber];
      this.#select(this.#chosen);
      onChange();
    };
  }

  update(runs) {
    this.#times = runs
      .flatMap(({ summary }) => Array.from({ length: summary.samples + 1 }, (_, i) => (summary.end_time * i) / summary.samples))
      .sort((a, b) => a - b)
      .filter((time, i, all) => i === 0 || !sameTime(time, all[i - 1]));
    byId('slider').max = this.#times.length - 1;
    byId('time').hidden = false;
    this.#select(nearest(this.#times, this.#chosen ?? this.#latestShared(runs)));
    this.#shade(runs.filter(hasBrokenDown));
  }

  /** The last time after 0 that every run has, or else the last that any has. */
  #latestShared(runs) {
    const has = (run, time) => {
      const sample = (time / run.summary.end_time) * run.summary.samples;
      return reaches(run, time) && Math.abs(sample - Math.round(sample)) < 1e-6;
    };
    return this.#times.findLast((time) => runs.every((run) => has(run, time)))
      || Math.max(...runs.map((run) => run.summary.valid_until ?? 0));
  }

  #select(time) {
    this.time = time;
    byId('slider').value = this.#times.indexOf(time);
    byId('now').textContent = byId('slider').ariaValueText = formatNumber(time);
  }

  #shade(broken) {
    byId('withheld').hidden = broken.length === 0;
    byId('horizon').textContent = '';
    if (broken.length === 0) return;
    const { summary } = broken.reduce((a, b) => (b.summary.breakdown_time < a.summary.breakdown_time ? b : a));
    // The slider's stops are evenly spaced, though the times of several runs need not be.
    const times = this.#times;
    const after = Math.max(1, times.findIndex((time) => time >= summary.breakdown_time * (1 - 1e-9)));
    const stop = after - (times[after] - summary.breakdown_time) / (times[after] - times[after - 1]);
    byId('withheld').style.width = `calc(8px + (100% - 16px) * ${1 - stop / (times.length - 1)})`;
    byId('horizon').textContent = `${summary.method} withheld from t = ${formatNumber(summary.breakdown_time)}`;
  }
}
