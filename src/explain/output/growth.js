// The labelled tree that a play builds, drawn as it grows. With one direction it is a word, and grows to the right.

/**
 * Gives a function that draws a map from paths, such as "010", to nodes. A node has a `state`, unless nothing is left
 * to check there; the `priority` of the move into it; a `label` and `colours` once it has a letter; and `marks`.
 */
function growthIn(frame, directionCount, legend) {
  const [RADIUS, LEVEL, CHARACTER, MARGIN, LONGEST_LABEL] = [16, 62, 7.5, 6, 24];
  const isWord = directionCount === 1;
  // The parser gives this element its namespace, and the others take it from there.
  frame.innerHTML = '<svg class="picture" role="img"></svg>';
  const picture = frame.firstChild;
  picture.setAttribute("aria-label", `the ${isWord ? "word" : "tree"} so far`);

  function shape(tag, attributes, ...children) {
    const element = document.createElementNS(picture.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  }

  const text = (words, [x, y], className = "") => shape("text", { x, y: y + 4.5, class: className }, words);
  const circle = ([cx, cy], r, className) => shape("circle", { cx, cy, r, class: className });
  const shortened = (label) => (label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label);
  const labelWidth = (node) => shortened(node.label ?? "").length * CHARACTER;

  /** A circle with a sector for each colour that is there, as in the pictures of the witness. */
  function disc([x, y], radius, colours) {
    const rim = (index) => {
      const angle = (2 * Math.PI * index) / colours.length;
      return `${x - radius * Math.sin(angle)},${y - radius * Math.cos(angle)}`;
    };
    const sector = (index) => {
      if (colours.length === 1) return circle([x, y], radius, "colour0");
      const d = `M${x},${y}L${rim(index)}A${radius},${radius} 0 0 0 ${rim(index + 1)}Z`;
      return shape("path", { d, class: `colour${index}` });
    };
    return [circle([x, y], radius + 0.6, "shape"), ...colours.flatMap((has, index) => (has ? [sector(index)] : []))];
  }

  const childrenOf = (nodes, path) =>
    Array.from({ length: directionCount }, (_, direction) => path + direction).filter((child) => nodes.has(child));

  /** The centre of each node, with its label below it. */
  function placeWord(nodes) {
    const centres = new Map();
    for (let [path, end] = ["", MARGIN]; nodes.has(path); path += 0) {
      const width = Math.max(2 * RADIUS, labelWidth(nodes.get(path)));
      centres.set(path, [end + width / 2, MARGIN + RADIUS]);
      end += width + 2.5 * RADIUS;
    }
    return centres;
  }

  /** The centre of each node, with its label on the right. A subtree moves right until each of its levels has room. */
  function placeTree(nodes) {
    const [centres, ends] = [new Map(), []];
    const claim = (path, x) => {
      centres.set(path, [x, MARGIN + RADIUS + LEVEL * path.length]);
      ends[path.length] = Math.max(ends[path.length] ?? 0, x + RADIUS + labelWidth(nodes.get(path)) + 30);
    };
    const place = (path) => {
      const children = childrenOf(nodes, path);
      const xs = children.map(place);
      const least = (ends[path.length] ?? MARGIN) + RADIUS;
      const middle = xs.length ? (xs[0] + xs.at(-1)) / 2 : least;
      if (middle < least) {
        for (const [below, [x]] of centres) if (below.startsWith(path)) claim(below, x + least - middle);
      }
      claim(path, Math.max(middle, least));
      return Math.max(middle, least);
    };
    place("");
    return centres;
  }

  function drawEdge(from, to, { priority, marks }) {
    const parts = [shape("g", { class: `edge ${marks}` }, shape("path", { d: `M${from}L${to}` }))];
    if (priority !== undefined) {
      const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      const badge = { class: `badge ${priority % 2 ? "odd" : "even"}` };
      parts.push(shape("g", badge, circle(middle, 8.5, "disc"), text(priority, middle)));
    }
    return shape("g", { class: marks.includes("played") ? "" : "aside" }, ...parts);
  }

  function drawNode(path, node, [x, y]) {
    const group = shape("g", { class: `node ${node.marks} ${node.label === undefined ? "blank" : ""}`, "data-path": path });
    group.append(...disc([x, y], RADIUS, node.colours ?? []), text(node.state ?? "✓", [x, y]));
    if (node.label !== undefined) {
      const place = isWord ? [x, y + RADIUS + 12] : [x + RADIUS + 5, y];
      group.dataset.label = node.label;
      group.append(shape("title", {}, node.label), text(shortened(node.label), place, isWord ? "" : "beside"));
    }
    return group;
  }

  /** The legend as a row, and its width. */
  function drawLegend(y) {
    let x = MARGIN + 8;
    const entries = legend.map((name, index) => {
      const swatch = disc([x, y], 7.5, legend.map((_, other) => other === index));
      const entry = shape("g", { class: "node" }, ...swatch, text(name, [x + 13, y], "beside"));
      x += 34 + name.length * CHARACTER;
      return entry;
    });
    return [entries, x];
  }

  return function draw(nodes) {
    const centres = isWord ? placeWord(nodes) : placeTree(nodes);
    const placed = [...centres].map(([path, centre]) => ({ path, centre, node: nodes.get(path) }));
    const right = Math.max(...placed.map(({ centre, node }) => centre[0] + RADIUS + labelWidth(node) / (isWord ? 2 : 1)));
    const bottom = Math.max(...placed.map(({ centre }) => centre[1])) + RADIUS + (isWord ? 24 : 4);
    const [entries, legendWidth] = drawLegend(bottom + 14);
    const [width, height] = [Math.max(right + 2 * MARGIN, legendWidth), bottom + (entries.length ? 26 : MARGIN)];
    picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
    frame.style.setProperty("--width", `${width}px`);
    picture.replaceChildren(
      ...placed.filter(({ path }) => path).map(({ path, centre, node }) => drawEdge(centres.get(path.slice(0, -1)), centre, node)),
      ...placed.map(({ path, centre, node }) => drawNode(path, node, centre)),
      ...entries,
    );
    reveal(picture.querySelector(".current"));
  };
}
