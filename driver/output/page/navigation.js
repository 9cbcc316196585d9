// The left pane: the search, the causes, and the list of checks, which follows the selection.

const listStep = 200, maxSourceHits = 50;
const choice = {query: '', cause: null, listed: listStep};
const rankedChecks = report.checks.toSorted((a, b) =>
  isOpen(b) - isOpen(a) || (a.cause ?? Infinity) - (b.cause ?? Infinity) || urgency(a) - urgency(b));
const alarmsByCause = new Map();
for (const check of rankedChecks) if ('cause' in check) addTo(alarmsByCause, check.cause, check);
let listedChecks = [];

const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
const matchesQuery = (...texts) => texts.join('\n').toLowerCase().includes(choice.query);
const isFound = check => !choice.query || matchesQuery(check.message, check.reason, check.function,
    placeText(check), report.causes[check.cause]?.message);
const isListed = check =>
  isShown(check) && isFound(check) && (choice.cause === null || check.cause === choice.cause);

function chooseCause(index) {
  choice.cause = choice.cause === index ? null : index;
  drawList();
  goTo(choice.cause === null ? {file: state.file.name, line: state.line} : listedChecks[0]);
}

function drawCauses() {
  const items = report.causes.flatMap((cause, index) => {
    const alarms = alarmsByCause.get(index).filter(check => isShown(check) && isFound(check));
    return alarms.length === 0 ? [] : Object.assign(html('button',
        {class: lookOf(alarms[0]), 'aria-pressed': index === choice.cause,
          onclick: () => chooseCause(index)}, cause.message,
        html('small', {}, html('span', {class: 'badge'}, plural(alarms.length, 'alarm')), ' · ',
            placeText(cause))), {index});
  });
  if (!items.some(item => item.index === choice.cause)) choice.cause = null;
  byId('causes-title').textContent = plural(items.length, 'cause');
  byId('causes').hidden = byId('causes-title').hidden = items.length === 0;
  const {scrollTop} = byId('causes');
  replaceContent(byId('causes'), items);
  byId('causes').scrollTop = scrollTop;
}

function sourceHits() {
  const hits = [];
  for (const file of choice.query ? files.values() : []) {
    file.text.split('\n').forEach((text, i) => {
      if (hits.length < maxSourceHits && matchesQuery(text))
        hits.push({file: file.name, line: i + 1, text: text.trim().slice(0, 120)});
    });
  }
  return hits.map(hit => html('button', {class: 'hit', onclick: () => goTo(hit)},
      html('code', {}, hit.text), html('small', {}, placeText(hit))));
}

function drawList() {
  drawCauses();
  listedChecks = rankedChecks.filter(isListed);
  const count = listedChecks.length, total = report.checks.length;
  const more = () => {
    choice.listed *= 4;
    drawList();
  };
  const item = check => Object.assign(
      html('button', {class: lookOf(check), onclick: () => goTo(check)}, check.message,
          html('small', {}, html('span', {class: 'badge'}, check.status), ' · ',
              [placeText(check), excuseOf(check)].filter(Boolean).join(' · '))), {check});
  byId('list-title').textContent = (count < total ? count + ' of ' : '') + plural(total, 'check');
  replaceContent(byId('list'), listedChecks.slice(0, choice.listed).map(item),
      count > choice.listed && html('button', {class: 'link', onclick: more}, 'Show more'),
      sourceHits());
}

function followSelection() {
  const isHere = check => check?.file === state.file.name && check.line === state.line;
  // The list grows to take in an alarm, but not for the many checks that are proved.
  const index = listedChecks.findIndex(check => isHere(check) && !isProved(check));
  if (index >= choice.listed) {
    choice.listed = index + listStep;
    drawList();
  }
  for (const item of byId('list').children) item.classList.toggle('current', isHere(item.check));
  for (const item of byId('causes').children)
    item.classList.toggle('current', item.index === listedChecks[index]?.cause);
  for (const pane of ['list', 'causes'])
    byId(pane).querySelector('.current')?.scrollIntoView({block: 'nearest'});
}

function setUpNavigation() {
  const search = byId('search');
  search.addEventListener('input', () => {
    choice.query = search.value.trim().toLowerCase();
    drawList();
  });
  search.addEventListener('keydown', ({key}) => {
    if (key === 'Enter') byId('list').firstChild?.click();
    if (key === 'Enter' || key === 'Escape') byId('source').focus();
  });
  drawList();
}
