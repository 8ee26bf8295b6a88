// The time that all figures show. Until the reader moves it, it follows the latest result.

class TimeSlider {
  #times = [];
  #chosen;
  #stages = [];

  constructor(onChange) {
    byId('slider').oninput = (event) => {
      this.#chosen = this.#times[event.target.valueAsNumber];
      this.#select(this.#chosen);
      onChange();
    };
  }

  update(runs) {
    this.#times = runs
      .flatMap(sampleTimes)
      .sort((a, b) => a - b)
      .filter((time, i, all) => i === 0 || !sameTime(time, all[i - 1]));
    byId('slider').max = this.#times.length - 1;
    byId('time').hidden = this.#times.length < 2;
    this.#markStages(runs);
    this.#select(nearest(this.#times, this.#chosen ?? this.#latestShared(runs)));
    this.#shade(runs.filter(hasBrokenDown));
  }

  /** The last time after 0 that every run has, or else the last that any has. */
  #latestShared(runs) {
    const own = runs.map((run) => sampleTimes(run).filter((time) => reaches(run, time)));
    return own[0].findLast((time) => own.every((times) => times.findLast((other) => sameTime(other, time))))
      || Math.max(...runs.map((run) => run.summary.valid_until ?? 0));
  }

  #select(time) {
    this.time = time;
    byId('slider').value = this.#times.indexOf(time);
    byId('now').textContent = byId('slider').ariaValueText = formatNumber(time);
    const stage = this.#stages.findIndex(({ end_time: end }) => time <= end * (1 + 1e-9));
    byId('stage').textContent = this.#stages.length > 1 && stage >= 0 ? `stage ${stage + 1} of ${this.#stages.length}` : '';
  }

  /** A tick on the track where each stage ends. The stage is named if all runs have the same. */
  #markStages(runs) {
    const ends = runs.map((run) => stageBoundaries([run]).join());
    this.#stages = ends.every((end) => end === ends[0]) ? runs[0].summary.stages : [];
    const shares = stageBoundaries(runs).map((end) => this.#times.indexOf(nearest(this.#times, end)) / (this.#times.length - 1));
    refresh(byId('stages'), shares, () => shares.map((share) => element('span', { style: `left: calc(8px + (100% - 16px) * ${share})` })));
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
