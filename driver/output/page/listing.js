// The source pane. A file is chunks of plain text, which the browser can search at once; a chunk
// gets its rows and colours only when it comes into view.

const lineHeight = 20, chunkLines = 100, maxColumns = 2000;
const syntaxClasses = ['', 'comment', 'literal', 'keyword'];
const syntax = new RegExp([
  /(\/\/.*|\/\*[^]*?(?:\*\/|$))/,
  /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\b\d[\w.]*)/,
  new RegExp('(#[ \\t]*\\w+|\\b(?:' + `_Bool bool break case char const continue default do double
    else enum extern float for goto if inline int long register restrict return short signed sizeof
    static struct switch typedef union unsigned void volatile while`.split(/\s+/).join('|') +
    ')\\b)'),
].map(part => part.source).join('|'), 'g');

/** Splits a file into lines, and gives each character its index in syntaxClasses. */
function prepareFile(file) {
  if (file.lines) return;
  file.lines = file.text.replace(/\n$/, '').split('\n');
  // Checks may lie in a file whose text could not be read.
  for (const line of [...file.checks.keys(), ...file.invariants.keys()])
    while (file.lines.length < Math.min(line, 1e6)) file.lines.push('');
  let offset = 0;
  file.starts = file.lines.map(line => (offset += line.length + 1) - line.length - 1);
  file.syntax = new Uint8Array(offset);
  for (const match of file.text.matchAll(syntax))
    file.syntax.fill(match[1] ? 1 : match[2] ? 2 : 3, match.index, match.index + match[0].length);
}

/** The index in a string of an offset into its UTF-8. */
const indexOfByte = (text, byte) =>
  new TextDecoder().decode(new TextEncoder().encode(text).subarray(0, byte)).length;
const explain = check => check.message + (check.reason ? ': ' + check.reason : '');

function drawCode(file, line, checks) {
  const text = file.lines[line - 1].slice(0, maxColumns), start = file.starts[line - 1];
  const owners = new Array(text.length);
  for (const check of checks.toReversed()) {
    const from = Math.max(check.column - 1, 0);
    owners.fill(check, indexOfByte(text, from), indexOfByte(text, from + (check.length || 1)));
  }
  const code = html('code', {});
  for (let from = 0, to = 0; from < text.length; from = to) {
    const check = owners[from], kind = file.syntax[start + from];
    while (to < text.length && owners[to] === check && file.syntax[start + to] === kind) ++to;
    const attributes = {class: syntaxClasses[kind] + (check ? ' check ' + lookOf(check) : '')};
    if (check) attributes.title = visible(explain(check));
    code.append(html('span', attributes, text.slice(from, to)));
  }
  return code;
}

function drawRow(file, line) {
  const checks = shownChecks(file, line), [worst] = checks;
  const invariants = file.invariants.get(line) ?? [];
  const classes = ['row', worst && lookOf(worst),
    invariants.some(each => each.point === 'loop') && 'loop',
    invariants.length > 0 && invariants.every(each => each.disjuncts.length === 0) && 'dead'];
  return html('div', {class: classes.filter(Boolean).join(' '), 'data-line': line},
      drawCode(file, line, checks), worst && !isProved(worst) &&
      html('em', {}, excuseOf(worst) ? `${excuseOf(worst)}: ${worst.message}` : explain(worst)));
}

class Listing {
  constructor(pane, onSelect) {
    this.pane = pane;
    this.observer = new IntersectionObserver(entries => {
      for (const entry of entries) if (entry.isIntersecting) this.draw(entry.target);
    }, {root: pane, rootMargin: '600px'});
    pane.addEventListener('click', event => {
      const row = event.target.closest('.row');
      if (row) onSelect(Number(row.dataset.line));
    });
  }

  open(file) {
    prepareFile(file);
    this.file = file;
    const columns = file.lines.reduce((most, text, i) => {
      const alarm = shownChecks(file, i + 1).find(check => !isProved(check));
      return Math.max(most, text.replaceAll('\t', '    ').length + (alarm ? 60 : 0));
    }, 0);
    this.observer.disconnect();
    this.chunks = [];
    for (let first = 0; first < file.lines.length; first += chunkLines) {
      const lines = file.lines.slice(first, first + chunkLines);
      const chunk = html('div', {class: 'chunk plain', 'data-first': first},
          lines.map(text => text.slice(0, maxColumns)).join('\n'));
      chunk.style.height = lines.length * lineHeight + 'px';
      chunk.style.width = Math.min(columns, maxColumns) + 10 + 'ch';
      this.chunks.push(chunk);
      this.observer.observe(chunk);
    }
    replaceContent(this.pane, this.chunks);
  }

  draw(chunk) {
    if (!chunk.isConnected || !chunk.classList.contains('plain')) return;
    const first = Number(chunk.dataset.first);
    chunk.classList.remove('plain');
    replaceContent(chunk, this.file.lines.slice(first, first + chunkLines)
        .map((_, i) => drawRow(this.file, first + i + 1)));
  }

  get pageLines() { return Math.floor(this.pane.clientHeight / lineHeight); }

  select(line, isJump) {
    const chunk = this.chunks[Math.floor((line - 1) / chunkLines)];
    this.draw(chunk);
    this.pane.querySelector('.current')?.classList.remove('current');
    chunk.children[(line - 1) % chunkLines].classList.add('current');
    const top = (line - 1) * lineHeight, {scrollTop, clientHeight} = this.pane;
    const overshoot = Math.min(top - scrollTop, 0) +
        Math.max(top + lineHeight - scrollTop - clientHeight, 0);
    // A step scrolls a little; a jump puts the line in the middle.
    if (isJump || Math.abs(overshoot) > 2 * lineHeight)
      this.pane.scrollTop = top - clientHeight / 2;
    else this.pane.scrollTop += overshoot;
  }
}
