// What physicists call each observable and axis, in the markup of typeset.js.

/**
 * centre: the value at which a diverging colour map is white. positive: may go on a log scale.
 * noiseFloor: marks what is only noise where there is no gas; smaller errors never count as such.
 * second: the second argument of a slice, from the first.
 */
const OBSERVABLES = (() => {
  const g1 = { symbol: '$g$^{(1)}', baseline: 1, noiseFloor: 0.25 };
  const g2 = { symbol: '$g$^{(2)}', baseline: 1, centre: 1, noiseFloor: 1e-6 };
  const same = (argument) => argument;
  const opposite = (argument) => (argument === '0' ? '0' : `−${argument}`);
  const origin = () => '0';
  return {
    density: { title: 'Density', symbol: '$ρ$', positive: true },
    number: { title: 'Atom number', symbol: '$N$' },
    energy: { title: 'Energy', symbol: '$E$' },
    current: { title: 'Current', symbol: '$j$', baseline: 0, centre: 0 },
    momentum: { title: 'Momentum distribution', symbol: '$n$', positive: true, log: true },
    velocity: { title: 'Velocity', symbol: '$v$', baseline: 0, centre: 0, noiseFloor: 0 },
    phase: { title: 'Phase', symbol: '$S$', centre: 0, noiseFloor: 0 },
    g1: { ...g1, title: 'Coherence', matrix: true },
    'g1-opposite': { ...g1, title: 'Opposite-point coherence', second: opposite },
    'g1-origin': { ...g1, title: 'Coherence with the origin', second: origin },
    g2: { ...g2, title: 'Density correlation', matrix: true },
    'g2-same': { ...g2, title: 'Same-point correlation', second: same },
    'g2-opposite': { ...g2, title: 'Opposite-point correlation', second: opposite },
    'g2-origin': { ...g2, title: 'Correlation with the origin', second: origin },
  };
})();

const traitsOf = (observable) => OBSERVABLES[observable] ?? { title: observable, symbol: observable };

/** x2 → x′, kx → k with a subscript; a lone kx needs none. */
function axisSymbol(name, dimensions) {
  if (name.startsWith('k')) return dimensions > 1 ? `$k$_{$${name.slice(1)}$}` : '$k$';
  return `$${name[0]}$${name.endsWith('2') ? '′' : ''}`;
}

const plainText = (markup) => markup.replace(/[${}^_]/g, '');

const directionSymbol = (section, d) => axisSymbol(section.directions[d].name, section.arguments.length);

/** The section's arguments, as "x, 0" or "x, 0; −x, 0". */
function argumentList(series, section) {
  const { matrix, second } = traitsOf(series.observable);
  const all = section.arguments.map((a) => (a.follows ? axisSymbol(a.follows, section.arguments.length) : '0'));
  const first = matrix ? all.splice(0, all.length / 2) : all;
  const points = matrix ? [first, all] : second ? [first, first.map(second)] : [first];
  return points.map((point) => point.join(', ')).join(first.length > 1 ? '; ' : ', ');
}

/** As in g⁽²⁾(x, −x). */
function quantitySymbol(series, section) {
  const component = series.name.slice(series.observable.length + 1);
  const symbol = traitsOf(series.observable).symbol + (component ? `_{$${component}$}` : '');
  return section.arguments.length ? `${symbol}(${argumentList(series, section)})` : symbol;
}

function seriesTitle(series) {
  const component = series.name.slice(series.observable.length + 1);
  return traitsOf(series.observable).title + (component ? ` along ${component}` : '');
}

/** What a reader must know of how a section was taken from the full result. */
function sectionNotes(section) {
  const name = (axis) => plainText(axisSymbol(axis, section.arguments.length));
  const offCentre = section.arguments.filter((a) => a.at).map((a) => `${name(a.axis)} = ${formatNumber(a.at, 3)}`);
  const thinned = section.directions.filter((d) => d.stride > 1).map((d) => `1 in ${d.stride} points in ${name(d.name)}`);
  if (section.timeStride > 1) thinned.push(`1 in ${section.timeStride} times`);
  return [
    offCentre.length && `Taken at ${offCentre.join(', ')}, the nearest to 0.`,
    thinned.length && `Thinned to ${thinned.join(', ')}; results.h5 has them all.`,
  ].filter(Boolean);
}
