// The report, indexed by file and line. Its strings reach the page only as text nodes.

const report = JSON.parse(document.getElementById('data').textContent);
const worstFirst = ['error', 'warning', 'conditional', 'safe', 'unreachable'];
const severity = check => worstFirst.indexOf(check.status);
const isProved = check => severity(check) > 2;

function excuseOf(check) {
  if ('suppressed' in check) return 'suppressed';
  return check.baseline === 'unchanged' && 'in the baseline';
}
const isOpen = check => !isProved(check) && !excuseOf(check);
/** The class that gives a check its colour. */
const lookOf = check => excuseOf(check) ? 'excused' : check.status;
/** Alarms that are excused come after those that are not, and before the proved checks. */
const urgency = check => excuseOf(check) ? 2.5 : severity(check);

/** Control characters, and those that reorder text, become one visible character each. */
function visible(text) {
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
      c => c < ' ' ? String.fromCharCode(0x2400 + c.charCodeAt(0)) : '\ufffd');
}

/** Attributes named on... are listeners. Children may be nested arrays; false is skipped. */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity))
    if (child) node.append(typeof child === 'string' ? visible(child) : child);
  return node;
}
const html = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
const byId = id => document.getElementById(id);

function replaceContent(node, ...children) {
  node.replaceChildren();
  fill(node, {}, children);
}

function addTo(map, key, item) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(item);
}

const files = new Map();
function fileNamed(name, text = '') {
  if (!files.has(name))
    files.set(name, {name, text, checks: new Map(), invariants: new Map(), graphs: []});
  return files.get(name);
}
for (const source of report.sources) fileNamed(source.file, source.text);
for (const check of report.checks) addTo(fileNamed(check.file).checks, check.line, check);
for (const each of report.invariants) addTo(fileNamed(each.file).invariants, each.line, each);
for (const graph of report.graphs) fileNamed(graph.file).graphs.push(graph);

/** The statuses and kinds that are filtered out. */
const filteredOut = new Set();
const isShown = check => !filteredOut.has(check.status) && !filteredOut.has(check.kind);
const shownChecks = (file, line) =>
  (file.checks.get(line) ?? []).filter(isShown).sort((a, b) => urgency(a) - urgency(b));

/** The invariants of a line, or else those of the next line that has some. */
function invariantsFrom(file, line) {
  for (const [at, invariants] of file.invariants) if (at >= line) return invariants;
  return [];
}

const graphAt = (file, line) => file.graphs.findLast(g => g.line <= line) ?? file.graphs[0];
