// What the cards of curves show. A source is {run, series, style}: one run's share of a card.
// These functions return {figure, notes} or {absent}, and call `choose(name, options)` for each menu.

/** Whose results a figure shows, for its top left corner. */
function provenance(run) {
  const { method, trajectories } = run.summary;
  return run.sampled ? `${method}, ${formatCount(trajectories)} ${trajectories === 1 ? 'trajectory' : 'trajectories'}` : method;
}

/** The index of one of the series' sections with that many directions. */
function chooseSection(choose, series, directions) {
  const options = series.sections
    .map((section, index) => [index, section])
    .filter(([, section]) => section.directions.length === directions)
    .map(([index, section]) => [index, `(${plainText(argumentList(series, section))})${shotLabel(section)}`]);
  return Number(choose('section', Object.fromEntries(options)));
}

/** The key of PARTS to show, if the result is complex, and the symbol of what is shown. */
function choosePart(choose, series, section) {
  const symbol = quantitySymbol(series, section);
  if (!series.complex) return { symbol };
  const part = choose('part', Object.fromEntries(Object.entries(PARTS).map(([key, { label }]) => [key, label])));
  return { part, symbol: PARTS[part].symbol(symbol) };
}

function chooseLog(choose, { positive, log }) {
  return Boolean(positive) && choose('scale', { linear: 'linear', log: 'log' }, log ? 'log' : 'linear') === 'log';
}

const stageNotes = ({ stages }) => (stages.length ? ['Dashed lines part the stages.'] : []);

/** A scalar against time. */
function historyFigure(choose, sources, time, compared) {
  const present = sources.filter(({ series }) => series.sections[0].frames.length);
  if (!present.length) return { absent: absence(sources[0].run) };
  const { part, symbol } = choosePart(choose, present[0].series, present[0].series.sections[0]);
  const lines = present.map(({ run, series, style }) => {
    const [section] = series.sections;
    const column = (key) => Float64Array.from(section.frames, (frame) => estimateOf(section, frame, part)[key]?.[0]);
    return {
      ...style,
      label: compared && { plain: run.label },
      x: section.frames.map((frame) => frame.time),
      y: column('value'),
      error: column('error'),
      stepError: section.frames[0].stepError && column('stepError'),
      gridError: section.frames[0].gridError && column('gridError'),
      dots: section.frames.length <= 30,
    };
  });
  const { run, series } = sources[0];
  const end = Math.max(...sources.map((source) => source.run.summary.end_time));
  const figure = {
    source: compared ? '' : provenance(run),
    x: { symbol: '$t$', range: end > 0 ? [0, end] : undefined },
    y: { symbol },
    stages: stageBoundaries(sources.map((source) => source.run)),
    lines: compared ? lines : [...lines, ...checkLines(lines[0])],
    withheld: compared ? undefined : withheldTimes(run),
    marker: time,
  };
  if (verticalExtent(figure).empty) return { absent: 'Undefined at every time.' };
  const values = end > 0 ? [] : lines.map((line) => `${line.label?.plain ?? plainText(symbol)} = ${formatEstimate(line.y[0], line.error[0])}.`);
  return { figure, notes: [...values, ...sectionNotes(series.sections[0]), ...stageNotes(figure)] };
}

/** A cut through a result at one time, with a curve for each run. */
function profileFigure(choose, sources, sliderTime, compared) {
  const { run, series } = sources[0];
  const traits = traitsOf(series);
  const index = chooseSection(choose, series, 1);
  const section = series.sections[index];
  const { part, symbol } = choosePart(choose, series, section);
  const sections = sources.map((source) => source.series.sections[index]);
  const time = shownTime(sources.map((source) => source.run), sections, sliderTime);
  if (time === undefined) return { absent: absence(run) };

  const notes = sectionNotes(section);
  const lineOf = (s, frame) => {
    const { value, error, stepError, gridError } = estimateOf(sections[s], frame, part);
    const jagged = compared && error.some((e) => e > 0); // dashes would only blur such a curve
    const style = { ...sources[s].style, ...(jagged && { dash: [], width: 1.1 }) };
    return { ...style, x: coordinates(sections[s].directions[0]), y: value, error, stepError, gridError, dots: value.length <= 4 };
  };
  const lines = sources.flatMap((source, s) => {
    const frame = frameAt(sections[s], time);
    if (frame) return [{ ...lineOf(s, frame), label: compared && { plain: source.run.label } }];
    const withheld = hasBrokenDown(source.run) && !reaches(source.run, time);
    notes.push(`${source.run.label} ${withheld ? 'is withheld' : 'has no sample'} at this time.`);
    return [];
  });
  const layout = lines.length > 1 ? choose('layout', { overlaid: 'overlaid', stacked: 'stacked', difference: 'difference' }) : 'overlaid';
  const figure = {
    source: compared ? '' : provenance(run),
    time,
    x: { symbol: directionSymbol(series, section, 0) },
    y: { symbol, log: layout === 'overlaid' && chooseLog(choose, traits) },
    lines,
    baseline: part === 'imag' ? 0 : traits.baseline,
  };
  notes.push(...leaveOutNoise(choose, traits, lines, 'y', () => verticalExtent(figure)));
  if (layout === 'stacked') stack(figure);
  if (layout === 'difference') subtractFirst(figure);
  if (!compared) {
    lines.push(...checkLines(lines[0]));
    if (series.quantity === 'density' && time > 0) {
      const initial = lineOf(0, section.frames[0]);
      lines.unshift({ x: initial.x, y: initial.y, label: '$t$ = 0', colour: GREY, dash: [5, 3], width: 1, silent: true });
    }
  }
  return verticalExtent(figure).empty && !figure.y.log ? { absent: 'Undefined at every point.' } : { figure, notes };
}

/** The bounds that time.check-step and time.check-grid put on a curve. */
function checkLines({ x, y, stepError, gridError }) {
  const bounds = (change, label, colour) => [1, -1].map((sign) => ({
    x,
    y: y.map((value, i) => value + sign * change[i]),
    label: sign > 0 && label,
    colour,
    dash: [2, 2],
    width: 1,
    silent: true,
  }));
  return [
    ...(stepError ? bounds(stepError, '± step error', LINE_COLOURS[1]) : []),
    ...(gridError ? bounds(gridError, '± grid error', LINE_COLOURS[2]) : []),
  ];
}

/** Lifts each curve clear of the one after it, so that they stand in the legend's order. */
function stack(figure) {
  const [low, high] = verticalExtent(figure).range();
  const gap = Number((0.8 * (high - low)).toPrecision(1));
  figure.lines.forEach((line, i) => {
    line.shift = gap * (figure.lines.length - 1 - i);
    line.y = line.y.map((value) => value + line.shift);
  });
  figure.source = `spaced by ${formatNumber(gap)}`;
}

/** Leaves each curve's difference from the first, in a band of their combined errors. */
function subtractFirst(figure) {
  const first = figure.lines.shift();
  for (const line of figure.lines) {
    line.y = line.y.map((value, i) => value - first.y[i]);
    line.error = line.error.map((error, i) => Math.hypot(error, first.error[i]));
  }
  Object.assign(figure, { source: `difference from ${first.label.plain}`, baseline: 0 });
  figure.y.symbol = `Δ ${figure.y.symbol}`;
}
