// Numbers as text, the same in every locale.

const withMinus = (text) => text.replaceAll('-', '−');

/** At most `digits` significant digits: 0.0012, 1.2e−6. */
function formatNumber(value, digits = 4) {
  if (!Number.isFinite(value)) return 'undefined';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-4 && size < 1e6);
  return withMinus(plain ? String(rounded) : rounded.toExponential().replace('+', ''));
}

/** The same in the markup of typeset.js: 1.2×10^{−6}. */
const mathNumber = (value, digits) =>
  formatNumber(value, digits).replace(/e(−?\d+)$/, '×10^{$1}').replace(/^1×/, '');

/** A value to the digits that its error justifies. */
function formatEstimate(value, error) {
  if (!(error > 0) || !Number.isFinite(value)) return formatNumber(value, 7);
  const digits = 2 + Math.ceil(Math.log10(Math.abs(value) / error));
  return `${formatNumber(value, clamp(digits, 2, 12))} ± ${formatNumber(error, 2)}`;
}

const formatCount = (count) => Math.round(count).toLocaleString('en-US');

const formatRate = (rate) => `${rate >= 100 ? formatCount(rate) : formatNumber(rate ?? 0, 2)}/s`;

function formatDuration(seconds) {
  if (seconds < 120) return `${formatNumber(seconds, seconds < 100 ? 2 : 3)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  if (seconds < 172800) return `${formatNumber(seconds / 3600, 2)} h`;
  return `${formatNumber(seconds / 86400, 3)} days`;
}
