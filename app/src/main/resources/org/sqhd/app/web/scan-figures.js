// The cards of a scan. An axis is {key, values}; a point is an entry of the summary, with its series.

const MOST_LEGEND_ENTRIES = 7;

const isScalar = (series) => series.sections[0].directions.length === 0;

const seriesOf = (point, name) => point.series.find((series) => series.name === name);

/** Keys become axis labels, which are markup. */
const keyLabel = (key) => key.replace(/^parameters\./, '').replace(/[${}]/g, '');

function showScanFigures(axes, points, time) {
  const examples = new Map(points.flatMap((point) => point.series).map((series) => [series.name, series]));
  const planned = [...examples.values()].sort((a, b) => isScalar(b) - isScalar(a)).flatMap((series) => {
    const [id, title] = [series.name, seriesTitle(series)];
    if (!isScalar(series)) {
      return [{ id: `${id}-ends`, title: `${title} at the end`, describe: (choose) => endsFigure(choose, axes, points, series) }];
    }
    return [
      { id: `${id}-scan`, title, describe: (choose) => scalarFigure(choose, axes, points, series, time) },
      { id: `${id}-histories`, title: `${title} in time`, describe: (choose) => historiesFigure(choose, axes, points, series, time) },
    ];
  });
  if (points.some((point) => point.breakdown_time !== null)) {
    const describe = (choose) => againstKey(choose, axes, points, '$t$', (point) => [point.breakdown_time ?? NaN, 0]);
    planned.push({ id: 'breakdown-scan', title: 'Time of the breakdown', describe });
  }
  for (const { id, title, describe } of planned) {
    if (!cards.has(id)) {
      cards.set(id, new Card(id, title));
      byId('figures').append(cards.get(id).node);
    }
    cards.get(id).show(describe);
  }
  byId('hint').hidden = planned.length === 0;
  byId('bands').hidden = !points.some((point) => point.trajectories > 0);
}

/** Numbers come before words, since only they make a curve. */
function chooseAxis(choose, axes, name, words) {
  const numeric = axes.find((axis) => typeof axis.values[0] === 'number' && axis.values.length > 1) ?? axes[0];
  const key = choose(name, Object.fromEntries(axes.map((axis) => [axis.key, `${words} ${keyLabel(axis.key)}`])), numeric.key);
  return axes.find((axis) => axis.key === key);
}

/** The points at the values that the reader has chosen on these axes, and those values in words. */
function fixAxes(choose, axes, points) {
  const fixed = axes.map(({ key, values }) => {
    const index = choose(`at ${key}`, Object.fromEntries(values.map((value, i) => [i, `${keyLabel(key)} = ${valueText(value)}`])));
    return { key, value: values[index] };
  });
  return {
    chosen: points.filter((point) => fixed.every(({ key, value }) => point.values[key] === value)),
    source: fixed.map(({ key, value }) => `${keyLabel(key)} = ${valueText(value)}`).join(', '),
  };
}

/** A style and label for each value of an axis. Many go from dark to light, and only some are named. */
function axisStyles({ key, values }) {
  const stride = Math.ceil((values.length - 1) / (MOST_LEGEND_ENTRIES - 1));
  return values.map((value, i) => {
    const label = { plain: typeof value === 'number' ? `${keyLabel(key)} = ${valueText(value)}` : value };
    if (values.length <= MOST_LEGEND_ENTRIES) return { ...lineStyle(i), label };
    const colour = SEQUENTIAL[Math.round((220 * i) / (values.length - 1))].map((c) => c.toString(16).padStart(2, '0')).join('');
    const named = i % stride === 0 || i === values.length - 1;
    return { colour: `#${colour}`, dash: [], width: 1.2, label: named && label, silent: !named };
  });
}

/** A number of each point, given as [value, error], against one key and with a curve for each value of the next. */
function againstKey(choose, axes, points, symbol, estimate) {
  const axis = chooseAxis(choose, axes, 'against', 'against');
  const [second, ...others] = axes.filter((other) => other !== axis);
  const { chosen, source } = fixAxes(choose, others, points);
  const numeric = typeof axis.values[0] === 'number';
  const place = (point) => (numeric ? point.values[axis.key] : axis.values.indexOf(point.values[axis.key]) + 1);
  const lines = (second ? axisStyles(second) : [lineStyle(0)]).map((style, s) => {
    const own = chosen.filter((point) => !second || point.values[second.key] === second.values[s]).sort((a, b) => place(a) - place(b));
    const estimates = own.map(estimate);
    return { ...style, x: own.map(place), y: estimates.map(([value]) => value), error: estimates.map(([, error]) => error), dots: own.length <= 60 };
  });
  const [low, high] = [Math.min(...lines[0].x), Math.max(...lines[0].x)];
  const log = numeric && low > 0 && high > low && choose('axis', { linear: 'linear', log: 'log' }, high / low >= 100 ? 'log' : 'linear') === 'log';
  const margin = 0.03 * (high - low) || 1;
  const x = { symbol: keyLabel(axis.key), log, range: log ? undefined : [low - margin, high + margin] };
  if (!numeric) x.categories = axis.values;
  const figure = { source, x, y: { symbol }, lines };
  return verticalExtent(figure).empty ? { absent: 'No point has a result here.' } : { figure, notes: [] };
}

function scalarFigure(choose, axes, points, example, time) {
  const { part, symbol } = choosePart(choose, example, example.sections[0]);
  const result = againstKey(choose, axes, points, symbol, (point) => {
    const section = seriesOf(point, example.name)?.sections[0];
    const frame = section && frameAt(section, time ?? point.end_time);
    const { value, error } = frame ? estimateOf(section, frame, part) : { value: [NaN], error: [0] };
    return [value[0], error[0]];
  });
  if (result.figure?.lines.some((line) => line.y.some(Number.isNaN))) result.notes.push('Points with no result at this time are left out.');
  return result;
}

/** A curve, from `curve(point)`, for each value of one key. */
function overlay(choose, axes, points, curve) {
  const axis = chooseAxis(choose, axes, 'curves', 'a curve for each');
  const { chosen, source } = fixAxes(choose, axes.filter((other) => other !== axis), points);
  const styles = axisStyles(axis);
  const lines = chosen.flatMap((point) => {
    const line = curve(point);
    return line ? [{ ...styles[axis.values.indexOf(point.values[axis.key])], ...line }] : [];
  });
  return { source, lines, missing: lines.length < chosen.length };
}

function historiesFigure(choose, axes, points, example, time) {
  const { part, symbol } = choosePart(choose, example, example.sections[0]);
  const { source, lines } = overlay(choose, axes, points, (point) => {
    const section = seriesOf(point, example.name)?.sections[0];
    if (!section?.frames.length) return undefined;
    const estimates = section.frames.map((frame) => estimateOf(section, frame, part));
    return { x: section.frames.map((frame) => frame.time), y: estimates.map((e) => e.value[0]), error: estimates.map((e) => e.error[0]) };
  });
  const figure = { source, x: { symbol: '$t$' }, y: { symbol }, lines, marker: time };
  return verticalExtent(figure).empty ? { absent: 'No point has a result here.' } : { figure, notes: [] };
}

function endsFigure(choose, axes, points, example) {
  if (!example.sections.some((section) => section.directions.length === 1)) return { absent: 'See the report of each point.' };
  const index = chooseSection(choose, example, 1);
  const traits = traitsOf(example);
  const { part, symbol } = choosePart(choose, example, example.sections[index]);
  const { source, lines, missing } = overlay(choose, axes, points, (point) => {
    const section = seriesOf(point, example.name)?.sections[index];
    const frame = section?.directions.length === 1 && frameAt(section, point.end_time);
    if (!frame) return undefined;
    const { value, error } = estimateOf(section, frame, part);
    return { x: coordinates(section.directions[0]), y: value, error };
  });
  const figure = {
    source,
    x: { symbol: directionSymbol(example, example.sections[index], 0) },
    y: { symbol, log: chooseLog(choose, traits) },
    lines,
    baseline: part === 'imag' ? 0 : traits.baseline,
  };
  const notes = [...sectionNotes(example.sections[index]), ...leaveOutNoise(choose, traits, lines, 'y', () => verticalExtent(figure))];
  if (missing) notes.push('Points with no result at their end are left out.');
  return verticalExtent(figure).empty ? { absent: 'No point has a result at its end.' } : { figure, notes };
}
