// Draws a control-flow graph in layers. An edge that spans layers passes through a thin waypoint in
// each, so that it goes round the blocks; a loop's back edge is laid out reversed.

const maxDrawnBlocks = 150, maxBlockLines = 12, maxBlockColumns = 34;
const charWidth = 6.7, textHeight = 14, layerGap = 34, nodeGap = 18;

/** The blocks nearest to `centre`, along edges in either direction. */
function neighbourhood(graph, centre) {
  const adjacent = graph.nodes.map(node => [...node.targets]);
  graph.nodes.forEach((node, id) => node.targets.forEach(target => adjacent[target].push(id)));
  const near = new Set([centre]);
  for (const id of near)
    for (const other of adjacent[id]) if (near.size < maxDrawnBlocks) near.add(other);
  return [...near].sort((a, b) => a - b);
}

function makeBox(node, id) {
  let lines = node.text.split('\n').map(text =>
    text.length > maxBlockColumns ? text.slice(0, maxBlockColumns - 1) + '…' : text);
  if (lines.length > maxBlockLines)
    lines = [...lines.slice(0, maxBlockLines - 2), '…', lines.at(-1)];
  const title = `b${id}` + (node.lines[0] ? `, line ${node.lines[0]}` : '');
  const width = 16 + charWidth * Math.max(title.length, ...lines.map(text => text.length));
  return {node, title, lines, width, height: 10 + textHeight * (lines.length + 1), layer: 0};
}

/** Gives each box its layer, and returns the edges. */
function assignLayers(boxes) {
  const edges = [], finished = [];
  const visit = box => {
    box.state = 'open';
    for (const target of new Set(box.node.targets)) {
      const to = boxes.get(target);
      if (!to) continue;
      edges.push({from: box, to, isBack: to.state === 'open'});
      if (!to.state) visit(to);
    }
    box.state = 'finished';
    finished.push(box);
  };
  for (const box of boxes.values()) if (!box.state) visit(box);
  for (const box of finished.reverse()) {
    for (const {from, to, isBack} of edges)
      if (from === box && !isBack) to.layer = Math.max(to.layer, box.layer + 1);
  }
  return edges;
}

/** Sets each edge's route, from top to bottom, and returns the layers. */
function routeEdges(boxes, edges) {
  const layers = [];
  const place = item => (layers[item.layer] ??= []).push(Object.assign(item, {up: [], down: []}));
  boxes.forEach(place);
  for (const edge of edges) {
    const [upper, lower] = edge.isBack ? [edge.to, edge.from] : [edge.from, edge.to];
    edge.route = [upper];
    for (let layer = upper.layer + 1; layer < lower.layer; ++layer) {
      edge.route.push({layer, width: 0});
      place(edge.route.at(-1));
    }
    if (upper !== lower) edge.route.push(lower);
    edge.route.slice(1).forEach((item, i) => {
      item.up.push(edge.route[i]);
      edge.route[i].down.push(item);
    });
  }
  return layers;
}

/** Moves each item of a layer towards the mean of its neighbours on one side, without overlap. */
function align(layer, side) {
  const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;
  // A slight pull to the middle keeps a sequence of branches from drifting sideways.
  for (const item of layer)
    item.wish = 0.85 * mean(item[side].map(other => other.x)) || item.x || 0;
  layer.sort((a, b) => a.wish - b.wish);
  let edge = -Infinity;
  for (const item of layer) {
    item.x = Math.max(item.wish, edge + item.width / 2);
    edge = item.x + item.width / 2 + nodeGap;
  }
  const drift = mean(layer.map(item => item.x - item.wish));
  for (const item of layer) item.x -= drift;
}

function position(layers) {
  for (const side of ['up', 'down', 'up', 'down', 'up'])
    for (const layer of side === 'up' ? layers : layers.toReversed()) align(layer, side);
  let top = 8;
  for (const layer of layers) {
    const bottom = top + Math.max(...layer.map(item => item.height ?? 0));
    for (const item of layer) Object.assign(item, {top, bottom});
    top = bottom + layerGap;
  }
  const items = layers.flat();
  const left = items.reduce((least, item) => Math.min(least, item.x - item.width / 2), Infinity);
  for (const item of items) item.x += 8 - left;
  return [items.reduce((most, item) => Math.max(most, item.x + item.width / 2), 0) + 32, top];
}

/** Where an edge meets a box: the edges of one side are spread along it, in their order. */
function port(item, side, other, isBack) {
  const ends = item[side].toSorted((a, b) => a.x - b.x);
  const index = isBack ? ends.lastIndexOf(other) : ends.indexOf(other);
  return item.x + item.width * ((index + 1) / (ends.length + 1) - 0.5);
}

function drawEdge({route, isBack}) {
  const [first] = route, arrow = 'url(#arrow)';
  if (route.length === 1) {
    const d = `M${first.x + first.width / 2},${first.top + 28} c26,10 26,-30 0,-20`;
    return svg('path', {d, class: 'back', 'marker-end': arrow});
  }
  let d = `M${port(first, 'down', route[1], isBack)},${first.top + first.height}`;
  route.slice(1).forEach((item, i) => {
    const above = route[i], middle = above.bottom + layerGap / 2;
    const from = port(above, 'down', item, isBack), to = port(item, 'up', above, isBack);
    d += ` V${above.bottom + 1} C${from},${middle} ${to},${middle} ${to},${item.top - 5} v5`;
  });
  return svg('path', isBack ? {d, class: 'back', 'marker-start': arrow} : {d, 'marker-end': arrow});
}

function drawBox(box, isCurrent, onSelect) {
  const text = (content, i) =>
    svg('text', {x: 8, y: 15 + i * textHeight, class: i === 0 ? 'title' : ''}, content);
  return svg('g', {
    class: isCurrent ? 'node current' : 'node',
    transform: `translate(${box.x - box.width / 2},${box.top})`,
    onclick: () => box.node.lines[0] && onSelect(box.node.lines[0]),
  }, svg('title', {}, box.node.text), svg('rect', {width: box.width, height: box.height, rx: 5}),
  [box.title, ...box.lines].map(text));
}

function drawGraph(graph, line, onSelect) {
  const holdsLine = node => node.lines[0] <= line && line <= node.lines[1];
  const ids = neighbourhood(graph, Math.max(graph.nodes.findIndex(holdsLine), 0));
  const boxes = new Map(ids.map(id => [id, makeBox(graph.nodes[id], id)]));
  const edges = assignLayers(boxes);
  const [width, height] = position(routeEdges(boxes, edges));
  const picture = svg('svg', {class: 'flow', viewBox: `0 0 ${width} ${height}`, role: 'img'},
      svg('marker', {id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 6,
        markerHeight: 6, orient: 'auto-start-reverse'}, svg('path', {d: 'M0,0 L8,4 L0,8z'})),
      edges.map(drawEdge), [...boxes.values()].map(b => drawBox(b, holdsLine(b.node), onSelect)));
  picture.style.width = `clamp(${0.75 * width}px, 100%, ${width}px)`;
  return [ids.length < graph.nodes.length && html('p', {class: 'faint'},
      `The ${ids.length} of its ${graph.nodes.length} blocks that are nearest to this line.`),
  picture];
}
