// Draws an invariant on two variables. The others are projected out by Fourier-Motzkin elimination
// in floating point, which is exact enough for pixels. A row is `sum of terms <= constant`.

const maxRows = 400;

function combine(a, factorA, b, factorB) {
  const terms = new Map();
  for (const name of new Set([...a.terms.keys(), ...b.terms.keys()])) {
    const value = factorA * (a.terms.get(name) ?? 0) + factorB * (b.terms.get(name) ?? 0);
    if (Math.abs(value) > 1e-9) terms.set(name, value);
  }
  return {terms, constant: factorA * a.constant + factorB * b.constant, isEqual: a.isEqual};
}

const negated = row => combine(row, -1, row, 0);

/** Keeps the tightest row of each direction. Dropping rows past the limit only adds points. */
function prune(rows) {
  const tightest = new Map();
  for (const row of rows.filter(each => each.terms.size > 0)) {
    const unit = combine(row, 1 / Math.max(...[...row.terms.values()].map(Math.abs)), row, 0);
    const key = [...unit.terms].map(([name, value]) => name + value.toFixed(9)).sort().join();
    if (!(tightest.get(key)?.constant <= unit.constant)) tightest.set(key, unit);
  }
  return [...tightest.values()].sort((a, b) => a.terms.size - b.terms.size).slice(0, maxRows);
}

const numericTerms = relation =>
  new Map(Object.entries(relation.terms).map(([name, value]) => [name, Number(value)]));

/** The rows that bear on the `kept` variables, directly or through others. */
function relevantRows(conjunction, ranges, kept) {
  const rows = conjunction.filter(relation => !relation.modulus).map(relation => ({
    terms: numericTerms(relation), constant: Number(relation.constant),
    isEqual: relation.op === '==',
  }));
  const names = new Set(kept);
  for (const name of names) {
    for (const row of rows)
      if (row.terms.has(name)) for (const other of row.terms.keys()) names.add(other);
  }
  for (const name of names) {
    (ranges.get(name) ?? []).forEach((end, isUpper) => {
      const sign = isUpper ? 1 : -1;
      if (end !== null) rows.push({terms: new Map([[name, sign]]), constant: sign * Number(end)});
    });
  }
  return [rows.filter(row => [...row.terms.keys()].some(name => names.has(name))), names];
}

function project(conjunction, ranges, kept) {
  let [rows, names] = relevantRows(conjunction, ranges, kept);
  const others = [...names].filter(name => !kept.includes(name));
  for (const name of others) {
    const pivot = rows.find(row => row.isEqual && row.terms.has(name));
    if (pivot) {
      rows = rows.map(row =>
        combine(row, 1, pivot, -(row.terms.get(name) ?? 0) / pivot.terms.get(name)));
    }
  }
  rows = prune(rows.flatMap(row => row.isEqual ? [row, negated(row)] : [row]));
  for (const name of others) {
    const above = rows.filter(row => row.terms.get(name) > 0);
    const below = rows.filter(row => row.terms.get(name) < 0);
    rows = prune([...rows.filter(row => !row.terms.has(name)), ...above.flatMap(a =>
      below.map(b => combine(a, 1 / a.terms.get(name), b, -1 / b.terms.get(name))))]);
  }
  return rows;
}

const valueAt = (terms, kept, point) =>
  kept.reduce((sum, name, axis) => sum + (terms.get(name) ?? 0) * point[axis], 0);

/** The part of a convex polygon that satisfies a row. */
function clip(polygon, row, kept) {
  const excess = point => valueAt(row.terms, kept, point) - row.constant - 1e-7;
  return polygon.flatMap((point, i) => {
    const next = polygon[(i + 1) % polygon.length], here = excess(point), there = excess(next);
    const crossing = point.map((value, axis) =>
      value + (next[axis] - value) * here / (here - there));
    return [...here <= 0 ? [point] : [], ...(here <= 0) !== (there <= 0) ? [crossing] : []];
  });
}

/** The values to show on an axis. A range as wide as a type would show nothing. */
function windowOf(range) {
  let [low, high] = (range ?? [0, 0]).map((end, isUpper) =>
    end === null ? (isUpper ? Infinity : -Infinity) : Number(end));
  if (high - low > 1e8) {
    const isNear = end => Math.abs(end) < 5e7;
    if (isNear(low)) high = low + 16 + Math.abs(low);
    else if (isNear(high)) low = high - 16 - Math.abs(high);
    else if (low < 0 && high > 0) [low, high] = [-10, 10];
    else if (low > 0) high = Math.min(high, 2 * low);
    else low = Math.max(low, 2 * high);
  }
  const margin = Math.max((high - low) * 0.08, Math.abs(high) * 1e-12, 1);
  return [low - margin, high + margin];
}

function multiplesIn([low, high], step) {
  const first = Math.ceil(low / step), count = Math.floor(high / step) - first + 1;
  return Array.from({length: count}, (_, i) => (first + i) * step);
}

function ticksOf([low, high]) {
  const rough = Math.max((high - low) / 6, 1), power = 10 ** Math.floor(Math.log10(rough));
  return multiplesIn([low, high], power * [1, 2, 5, 10].find(factor => factor * power >= rough));
}

const tickLabel = value => Math.abs(value) < 1e6 ? `${value}` : value.toExponential(1);

/** The integer points in view that meet the rows, and the congruences on the kept variables. */
function integerPoints(conjunction, rows, kept, view) {
  if (!report.integers || view.some(([low, high]) => high - low > 40)) return [];
  const congruences = conjunction.filter(relation =>
    relation.modulus && Object.keys(relation.terms).every(name => kept.includes(name)));
  const heights = kept.length > 1 ? multiplesIn(view[1], 1) : [0];
  return multiplesIn(view[0], 1).flatMap(x => heights.map(y => [x, y])).filter(point =>
    rows.every(row => valueAt(row.terms, kept, point) <= row.constant + 1e-7) &&
    congruences.every(each =>
      (valueAt(numericTerms(each), kept, point) - each.constant) % each.modulus === 0));
}

/** `kept` names one variable or two. */
function drawPlot(invariant, kept) {
  const ranges = new Map(Object.entries(invariant.ranges)), isFlat = kept.length === 1;
  const left = 52, top = 24, width = 304, height = isFlat ? 40 : 210;
  const view = [0, 1].map(axis => windowOf(ranges.get(kept[axis])));
  const [[x0, x1], [y0, y1]] = view;
  const toX = x => (x - x0) / (x1 - x0) * width, toY = y => (y1 - y) / (y1 - y0) * height;
  // The frame is larger than the view, so that a side where the set goes on has no outline.
  const dx = x1 - x0, dy = isFlat ? -0.6 : y1 - y0;
  const frame = [[x0 - dx, y0 - dy], [x1 + dx, y0 - dy], [x1 + dx, y1 + dy], [x0 - dx, y1 + dy]];

  const shapes = invariant.disjuncts.map(conjunction => {
    const rows = project(conjunction, ranges, kept);
    const polygon = rows.reduce((part, row) => clip(part, row, kept), frame);
    const dots = integerPoints(conjunction, rows, kept, view);
    const isSpeck = polygon.every(([x, y]) =>
      Math.hypot(toX(x) - toX(polygon[0][0]), toY(y) - toY(polygon[0][1])) < 3);
    return [svg('polygon', {points: polygon.map(([x, y]) => `${toX(x)},${toY(y)}`).join(' ')}),
      (isSpeck ? polygon.slice(0, 1) : dots).map(([x, y]) =>
        svg('circle', {cx: toX(x), cy: toY(y), r: isSpeck ? 4 : 1.7}))];
  });
  const label = (x, y, anchor, text, kind = 'tick') =>
    svg('text', {x, y, 'text-anchor': anchor, class: kind}, text);
  return svg('svg', {class: 'plot', viewBox: `${-left} ${-top} ${width + 68} ${height + 62}`,
    role: 'img', 'aria-label': 'The invariant on ' + kept.join(' and ')},
  ticksOf(view[0]).map(x => [svg('line', {x1: toX(x), x2: toX(x), y1: 0, y2: height}),
    label(toX(x), height + 14, 'middle', tickLabel(x))]),
  !isFlat && ticksOf(view[1]).map(y => [svg('line', {y1: toY(y), y2: toY(y), x1: 0, x2: width}),
    label(-6, toY(y) + 3, 'end', tickLabel(y))]),
  label(width, height + 30, 'end', kept[0] + ' →', ''),
  !isFlat && label(8 - left, -9, 'start', '↑ ' + kept[1], ''),
  svg('svg', {width, height}, shapes));
}

/** The variables of the invariant's relations first, then the bounded ones, then the rest. */
function interestingNames(invariant) {
  const mentions = invariant.disjuncts.flat().map(relation => Object.keys(relation.terms));
  mentions.sort((a, b) => b.length - a.length);
  return [...new Set([...mentions.flat(), ...Object.keys(invariant.ranges)])];
}
