// What the cards of maps show; see line-figures.js for the conventions.

const mapAxis = (series, section, d) => ({ symbol: directionSymbol(series, section, d), values: coordinates(section.directions[d]) });

function colourAxis(choose, series, part, symbol) {
  const traits = traitsOf(series);
  return { symbol, log: chooseLog(choose, traits), centre: part === 'imag' ? 0 : traits.centre };
}

const mapNotes = (choose, series, figures) =>
  leaveOutNoise(choose, traitsOf(series), figures, 'value', () => jointExtent(figures));

function jointExtent(figures) {
  const joint = new Extent(figures[0].z.log);
  figures.map((figure) => colourExtent(figure)).forEach(({ low, high }) => [low, high].forEach((v) => joint.add(v)));
  return joint;
}

/** A plane through one run's result, on a colour scale that it shares with the other runs. */
function planeFigure(choose, own, sources, sliderTime, compared) {
  const { run, series } = own;
  const index = chooseSection(choose, series, 2);
  const section = series.sections[index];
  const { part, symbol } = choosePart(choose, series, section);
  const time = shownTime([run], [section], sliderTime);
  if (time === undefined) {
    const lastOnly = traitsOf(series).matrix && hasBrokenDown(run) && !section.frames.length;
    return { absent: absence(run), notes: lastOnly ? ['Set matrices = all to keep the earlier times.'] : [] };
  }

  const errors = run.sampled && !section.integrated && series.quantity !== 'shots' && choose('quantity', { value: 'value', error: 'error' }) === 'error';
  const z = errors ? { symbol: `standard error of ${symbol}` } : colourAxis(choose, series, part, symbol);
  const figures = [own, ...sources.filter((source) => source !== own)].flatMap((source) => {
    const frame = frameAt(source.series.sections[index], time);
    if (!frame) return [];
    const other = source.series.sections[index];
    const { value, error } = estimateOf(other, frame, part);
    return [{ time, x: mapAxis(series, other, 0), y: mapAxis(series, other, 1), z, ...(errors ? { value: error } : { value, error }) }];
  });
  const notes = [...sectionNotes(section), ...mapNotes(choose, series, figures)];
  if (figures.length > 1 && choose('colours', { shared: 'shared scale', own: 'own scale' }) === 'shared') {
    z.range = jointExtent(figures).range();
  }
  if (!sameTime(time, sliderTime) && section.frames.length === 1) notes.push('Kept at this time only.');
  return { figure: { ...figures[0], source: compared ? run.label : provenance(run) }, notes };
}

/** A cut at all times: position across, time upward. */
function evolutionFigure(choose, { run, series }) {
  const section = series.sections[chooseSection(choose, series, 1)];
  const { part, symbol } = choosePart(choose, series, section);
  const { frames } = section;
  if (frames.length < 2) return { absent: absence(run) };

  const estimates = frames.map((frame) => estimateOf(section, frame, part));
  const grid = (key) => Float64Array.from(
    { length: section.directions[0].length * frames.length },
    (_, cell) => estimates[cell % frames.length][key][Math.floor(cell / frames.length)]);
  const figure = {
    source: provenance(run),
    x: mapAxis(series, section, 0),
    y: { symbol: '$t$', values: frames.map((frame) => frame.time), end: run.summary.end_time },
    z: colourAxis(choose, series, part, symbol),
    value: grid('value'),
    error: grid('error'),
    withheld: withheldTimes(run),
    stages: stageBoundaries([run]),
  };
  return { figure, notes: [...sectionNotes(section), ...mapNotes(choose, series, [figure]), ...stageNotes(figure)] };
}
