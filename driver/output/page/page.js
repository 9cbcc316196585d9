// The page around the source: filters, the side panel and the keyboard.

const tabs = ['line', 'graph', 'notes'];
const state = {file: null, line: 1, tab: 'line', axes: []};
const listing = new Listing(byId('source'), line => select(state.file, line));

const placeText = place => place.line ? `${place.file}:${place.line}` : place.file;
const goTo = place => select(files.get(place.file), place.line, true);

function placeLink(place) {
  if (!files.has(place.file)) return html('span', {class: 'faint'}, placeText(place));
  return html('button', {class: 'link', onclick: () => goTo(place)}, placeText(place));
}

function drawFilters(container, property, values) {
  for (const value of values) {
    const count = report.checks.filter(check => check[property] === value).length;
    const toggle = ({currentTarget: button}) => {
      if (!filteredOut.delete(value)) filteredOut.add(value);
      button.setAttribute('aria-pressed', !filteredOut.has(value));
      drawList();
      if (state.file) listing.open(state.file);
      select(state.file, state.line);
    };
    if (count > 0) {
      container.append(html('button', {class: value, 'aria-pressed': true, onclick: toggle},
          `${count} ${value}`));
    }
  }
}

function causeNote(cause) {
  return [html('p', {}, html('b', {}, 'Cause: '), cause.message, ', at ', placeLink(cause)),
    cause.advice && html('p', {}, html('b', {}, 'Advice: '), cause.advice)];
}

function checkCard(check) {
  const facts = [check.kind, check.domain && 'proved by ' + check.domain, excuseOf(check)];
  return html('div', {class: 'card ' + lookOf(check)},
      html('p', {}, html('span', {class: 'badge'}, check.status), ' ', check.message),
      check.reason && html('p', {}, html('code', {}, check.reason)),
      'cause' in check && causeNote(report.causes[check.cause]),
      (check.calls ?? []).toReversed().map(call =>
        html('p', {}, `called from ${call.function}, at `, placeLink(call))),
      html('p', {class: 'faint'}, facts.filter(Boolean).join(' · '),
          check.suppressed && ': ' + check.suppressed));
}

function titleOf({point, line, location}) {
  if (point === 'location') return `Invariant at ${location}`;
  if (point === 'exit') return `Invariant at the exit on line ${line}`;
  return `Invariant ${point === 'loop' ? 'of the loop on' : 'before'} line ${line}`;
}

function plotSection(invariant) {
  const names = Object.keys(invariant.ranges);
  if (names.length === 0) return null;
  const chosen = state.axes.filter(name => names.includes(name));
  const axes = [...new Set([...chosen, ...interestingNames(invariant)])].slice(0, 2);
  const holder = html('div', {}, drawPlot(invariant, axes));
  const pickers = axes.map((_, axis) => html('select', {
    'aria-label': axis ? 'Vertical axis' : 'Horizontal axis',
    onchange: ({target}) => {
      if (target.value === axes[1 - axis]) pickers[1 - axis].value = axes[1 - axis] = axes[axis];
      axes[axis] = target.value;
      state.axes = axes;
      replaceContent(holder, drawPlot(invariant, axes));
    },
  }, names.map(name => new Option(visible(name), name, false, name === axes[axis]))));
  return [html('div', {class: 'axes'}, 'Across', pickers[0], pickers[1] && ['Up', pickers[1]]),
    holder];
}

function invariantSection(invariant, hasPlot) {
  const clauses = invariant.text.split(/(?<=,) /);
  return [html('h2', {}, titleOf(invariant)),
    html('div', {class: 'card formula'}, clauses.map(text => [html('span', {}, text), ' '])),
    hasPlot && [plotSection(invariant),
      html('div', {class: 'ranges'}, Object.entries(invariant.ranges).map(([name, [low, high]]) =>
        [html('span', {}, name), html('span', {class: 'faint'},
            low !== null && low === high ? `${low}` : `${low ?? '−∞'} … ${high ?? '∞'}`)]))]];
}

function drawLinePanel() {
  const checks = shownChecks(state.file, state.line);
  const invariants = invariantsFrom(state.file, state.line);
  const plotted = invariants.find(each => each.point === 'loop') ?? invariants[0];
  const isHere = each => each.file === state.file.name && each.line === state.line;
  replaceContent(byId('line'),
      checks.length > 0 && [html('h2', {}, `Checks on line ${state.line}`), checks.map(checkCard)],
      noteSection('Contract', report.contracts.filter(isHere).map(contractNote)),
      noteSection('Type invariant', report.typeInvariants.filter(isHere).map(typeNote)),
      invariants.map(invariant => invariantSection(invariant, invariant === plotted)),
      invariants.length === 0 && html('h2', {}, 'No invariant from this line on'));
}

function drawGraphPanel() {
  const graph = graphAt(state.file, state.line), panel = byId('graph');
  replaceContent(panel, html('h2', {}, graph ? 'Function' : 'No function in this file'),
      graph && [html('p', {}, html('code', {}, graph.function)),
        drawGraph(graph, state.line, line => select(state.file, line))]);
  panel.querySelector('.current')?.scrollIntoView({block: 'nearest', inline: 'center'});
}

const contractNote = contract =>
  ({...contract, message: `'${contract.function}' requires ${contract.requires || 'nothing'}`});

const typeNote = invariant => ({...invariant, message: `${invariant.type}: ${invariant.text}`});

/** Each message once, with all its places. */
function noteSection(title, notes) {
  const byMessage = new Map();
  for (const note of notes) addTo(byMessage, note.message, note);
  return notes.length > 0 && [html('h2', {}, title), [...byMessage].map(([message, places]) =>
    html('div', {class: 'card'}, html('p', {}, message),
        places.map(place => place.file && [placeLink(place), ' '])))];
}

function drawNotesPanel() {
  byId('tab-notes').append(` (${new Set(report.assumptions.map(note => note.message)).size})`);
  replaceContent(byId('notes'),
      noteSection('Taken on trust', report.assumptions) || html('h2', {}, 'No assumptions'),
      noteSection('Not analysed', report.notAnalyzed),
      noteSection('Spent budgets', report.fallbacks),
      noteSection('Unused suppressions', report.unusedSuppressions),
      noteSection('Type invariants', report.typeInvariants.map(typeNote)),
      noteSection('Contracts', report.contracts.map(contractNote)));
}

function showTab(tab) {
  state.tab = tab;
  for (const name of tabs) {
    byId(name).hidden = name !== tab;
    byId('tab-' + name).setAttribute('aria-selected', name === tab);
  }
  document.querySelector('main').classList.toggle('wide', tab === 'graph');
  if (state.file && tab === 'line') drawLinePanel();
  if (state.file && tab === 'graph') drawGraphPanel();
}

function select(file, line, isJump = false) {
  if (!file) return;
  if (file !== state.file) listing.open(file);
  // Checks without debug information are on line 0, which only the panel can show.
  state.line = Math.max(Math.min(line, file.lines.length), file.checks.has(0) ? 0 : 1);
  state.file = file;
  byId('file').value = file.name;
  listing.select(Math.max(state.line, 1), isJump);
  followSelection();
  showTab(state.tab);
  history.replaceState(null, '', `#${encodeURIComponent(file.name)}:${state.line}`);
}

/** Goes to the next line with a listed alarm that is not excused, or else with any other check. */
function stepThroughChecks(direction) {
  const shown = report.checks.filter(check => isListed(check) && !excuseOf(check));
  const stops = shown.some(isOpen) ? shown.filter(isOpen) : shown;
  if (direction < 0) stops.reverse();
  const isAhead = ({file, line}) => direction *
      (file === state.file.name ? line - state.line : file > state.file.name ? 1 : -1) > 0;
  if (stops.length > 0) goTo(stops.find(isAhead) ?? stops[0]);
}

function toggleTheme() {
  const root = document.documentElement.dataset;
  const isDark = root.theme ? root.theme === 'dark' :
    matchMedia('(prefers-color-scheme: dark)').matches;
  root.theme = isDark ? 'light' : 'dark';
}

function onKey(event) {
  const move = lines => () => select(state.file, state.line + lines);
  const action = {
    ArrowDown: move(1), j: move(1), ArrowUp: move(-1), k: move(-1),
    PageDown: move(listing.pageLines), PageUp: move(-listing.pageLines),
    Home: move(-Infinity), End: move(Infinity),
    n: () => stepThroughChecks(1), p: () => stepThroughChecks(-1),
    g: () => showTab(state.tab === 'graph' ? 'line' : 'graph'), t: toggleTheme,
    '/': () => byId('search').focus(),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches('select, input')) return;
  event.preventDefault();
  action();
}

/** The place in the address, or else the most urgent alarm, or else the first invariant. */
function firstPlace() {
  const [, name, line] = location.hash.match(/^#(.*):(\d+)$/) ?? [];
  const file = [...files.keys()].find(each => encodeURIComponent(each) === name);
  if (file !== undefined) return {file, line: Number(line)};
  return rankedChecks[0] ?? report.invariants[0] ?? {file: [...files.keys()][0], line: 1};
}

byId('stopped').hidden = !report.interrupted;
byId('theme').addEventListener('click', toggleTheme);
for (const name of files.keys()) byId('file').append(new Option(visible(name), name));
byId('file').addEventListener('change', ({target}) => goTo({file: target.value, line: 1}));
for (const tab of tabs) byId('tab-' + tab).addEventListener('click', () => showTab(tab));
document.addEventListener('keydown', onKey);
window.addEventListener('hashchange', () => goTo(firstPlace()));
drawFilters(byId('statuses'), 'status', worstFirst);
drawFilters(byId('kinds'), 'kind', new Set(report.checks.map(check => check.kind)));
setUpNavigation();
drawNotesPanel();
showTab(files.size > 0 ? 'line' : 'notes');
goTo(firstPlace());
