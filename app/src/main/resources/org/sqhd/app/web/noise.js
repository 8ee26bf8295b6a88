// Where there is no gas, a ratio such as g2 is pure noise, and its wild values would flatten the rest.

/**
 * The values with gaps where the error is ten times that of the quietest points, and above `floor`.
 * A few such points stay: they are spikes, which the reader should see, and not empty space.
 */
function quietValues(values, errors, floor) {
  const sorted = errors.filter((error) => error > 0).sort();
  const limit = Math.max(floor, 10 * sorted[Math.floor(0.02 * sorted.length)]);
  const widespread = sorted[Math.floor(0.95 * sorted.length)] > limit;
  return widespread ? values.map((value, i) => (errors[i] > limit ? NaN : value)) : values;
}

/**
 * Leaves the noisy points out of lines or maps if they stretch `extent()` more than fivefold, unless
 * the reader wants them. `key` names the items' values. Returns the notes for the caption.
 */
function leaveOutNoise(choose, { noiseFloor }, items, key, extent) {
  if (noiseFloor === undefined) return [];
  const full = items.map((item) => item[key]);
  const quiet = items.map((item) => (item.error ? quietValues(item[key], item.error, noiseFloor) : item[key]));
  if (quiet.every((values, i) => values === full[i])) return [];
  const spanWith = (values) => {
    items.forEach((item, i) => (item[key] = values[i]));
    const { low, high } = extent();
    return high - low;
  };
  if (spanWith(full) > 5 * spanWith(quiet) && choose('noise', { quiet: 'quiet points', all: 'all points' }) === 'quiet') {
    return ['Points with very large errors, usually where there is little gas, are left out.'];
  }
  spanWith(full);
  return [];
}
