// Which cards a page has.

const cards = new Map();

function showFigures(runs, time, compared) {
  for (const { id, title, describe } of plannedCards(runs, time, compared)) {
    if (!cards.has(id)) {
      cards.set(id, new Card(id, title));
      byId('figures').insertBefore(cards.get(id).node, byId('convergence'));
    }
    cards.get(id).show(describe);
  }
  byId('hint').hidden = false;
  byId('bands').hidden = !runs.some((run) => run.sampled);
}

function plannedCards(runs, time, compared) {
  const names = [...new Set(runs.flatMap((run) => run.series.map((series) => series.name)))];
  const planned = names.flatMap((name) => {
    const sources = runs.flatMap((run, r) =>
      run.series.filter((series) => series.name === name).map((series) => ({ run, series, style: lineStyle(r) })));
    const slicesShown = names.some((other) => other.startsWith(`${name}-`));
    return seriesCards(sources, time, compared, slicesShown);
  });
  if (runs.some((run) => run.sampled)) {
    planned.push({ id: 'convergence', title: 'Convergence', describe: (choose) => convergenceFigure(choose, runs, compared) });
  }
  return planned;
}

/** A scalar has one card. A field has its maps, one a run, and its cuts. */
function seriesCards(sources, time, compared, slicesShown) {
  const { series } = sources[0];
  const title = seriesTitle(series);
  const has = (directions) => series.sections.some((section) => section.directions.length === directions);
  if (has(0)) return [{ id: `${series.name}-curve`, title, describe: () => historyFigure(sources, time, compared) }];

  const maps = !has(2) ? [] : sources.map((own, s) => ({
    id: `${series.name}-map${compared ? `-${s + 1}` : ''}`,
    title: compared ? `${title}: ${own.run.label}` : title,
    describe: (choose) => planeFigure(choose, own, sources, time, compared),
  }));
  const cuts = {
    id: `${series.name}-curve`,
    title: has(2) ? `${title}: cut` : title,
    describe: (choose) => {
      const evolves = !compared && series.sections[0].frames.length > 1;
      return evolves && choose('view', { profile: 'one time', evolution: 'all times' }) === 'evolution'
        ? evolutionFigure(choose, sources[0])
        : profileFigure(choose, sources, time, compared);
    },
  };
  return slicesShown ? maps : [...maps, cuts];
}
