// Playing the emptiness game. The reader has the losing side; a position of the winner lists only the strategy's move.

(function game() {
  if (!byId("positions")) return;
  const { winner, reader, directions, legend, spellsWitness, positions } = JSON.parse(byId("positions").textContent);
  const [board, isWord] = [byId("board"), directions.length === 1];
  const drawTree = growthIn(byId("growth").querySelector(".frame"), directions.length, legend);
  /** The moves so far. */
  let play = [];
  /** The nodes that earlier plays have labelled. They stay if Automaton wins, since her strategy spells one tree. */
  let earlier = new Map();

  /** The position before each move, and the one after the last. */
  const visited = () => [0, ...play.map((move) => move.to)];
  const current = () => positions[visited().at(-1)];

  /** The number of moves before the cycle that the last move has closed, or -1. */
  const cycleStart = () => visited().slice(0, -1).indexOf(visited().at(-1));
  const isOver = () => cycleStart() >= 0 || current().moves.length === 0;
  const options = () => (isOver() ? [] : current().moves);

  function element(tag, text, className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function place() {
    const path = play.filter((move) => "direction" in move).map((move) => move.direction);
    if (isWord) return `position ${path.length}`;
    return path.length ? `node root.${path.join("")}` : "the root";
  }

  const describeStep = (direction, state, priority) =>
    `${isWord ? "on" : directions[direction]} to ${state} (priority ${priority})`;

  function describe(move) {
    const { name, sends } = positions[move.to];
    if ("direction" in move) return describeStep(move.direction, name, move.priority);
    const steps = sends.map(({ direction, state, priority }) => describeStep(direction, state, priority));
    return `${name === "any" ? "any letter" : name}: ${steps.join(", ") || "accept"}`;
  }

  function ending() {
    if (cycleStart() < 0) {
      return current().owner === "Automaton"
        ? `Automaton has no transition in ${current().name}, whatever the letter. Pathfinder wins.`
        : "This transition leaves nothing to check, so Pathfinder cannot move. Automaton wins.";
    }
    const cycle = play.slice(cycleStart()).filter((move) => "priority" in move);
    const top = Math.max(...cycle.map((move) => move.priority));
    const states = [cycle.at(-1), ...cycle].map((move) => positions[move.to].name).join(" → ");
    const [parity, victor] = top % 2 ? ["odd", "Pathfinder"] : ["even", "Automaton"];
    return `A cycle has closed: ${states}. Its highest priority is ${top}, which is ${parity}. ` +
      `If the play goes round it for ever, ${victor} wins.`;
  }

  function prompt() {
    const { name, detail, label } = current();
    if (reader === "Automaton") {
      return `You are at ${place()} in state ${name}${detail && `, which is ${detail}`}. Pick a letter and a transition.`;
    }
    let letter = name === "any" ? "takes any letter" : `picks a letter with ${name}`;
    if (spellsWitness) letter = label ? `writes ${label}` : `leaves the ${isWord ? "position" : "node"} out of every set`;
    return `At ${place()}, Automaton ${letter}. ${isWord ? "You can only go on." : "Pick a child."}`;
  }

  /** The nodes that have a letter, and their children, by their paths. */
  function tree() {
    const nodes = new Map([...earlier].map(([path, node]) => [path, { ...node, marks: "" }]));
    const update = (path, changes) => nodes.set(path, { marks: "", ...nodes.get(path), ...changes });
    let path = "";
    update(path, { state: positions[0].name, marks: "played" });
    for (const move of play) {
      if ("direction" in move) {
        path += move.direction;
        update(path, { marks: "played" });
        continue;
      }
      const { label, colours, sends } = positions[move.to];
      update(path, { label, colours });
      directions.forEach((_, direction) => update(path + direction, sends.find((sent) => sent.direction === direction)));
    }
    update(path, { marks: "played current" });
    return nodes;
  }

  function mark(selector, className) {
    for (const part of board.querySelectorAll(selector)) part.classList.add(className);
  }

  function show() {
    const [over, start, trail] = [isOver(), cycleStart(), visited().map((index) => positions[index])];
    byId("play").dataset.over = over;
    byId("status").textContent = over ? ending() : prompt();
    byId("moves").replaceChildren(...options().map((move) => {
      const button = element("button", describe(move));
      button.addEventListener("click", () => take(move));
      return button;
    }));
    byId("history").replaceChildren(...play.map((move, index) => {
      const mover = trail[index].owner === reader ? "You" : winner;
      return element("li", `${mover}: ${describe(move)}`, start >= 0 && index >= start ? "cycle" : "");
    }));
    byId("history").scrollTop = byId("history").scrollHeight;
    byId("undo").disabled = byId("restart").disabled = !trail.slice(0, -1).some((own) => own.owner === reader);

    for (const part of board.querySelectorAll("g")) part.classList.remove("current", "option", "played");
    mark(`[data-node="${current().node}"]`, "current");
    for (const move of options()) mark(`[data-node="${positions[move.to].node}"]`, "option");
    play.forEach((move, index) => {
      if (index >= start) mark(`.edge[data-edge="${trail[index].node} ${positions[move.to].node}"]`, "played");
    });
    drawTree(tree());
    reveal(board.querySelector(".current"));
  }

  function answer() {
    while (!isOver() && current().owner === winner) play.push(current().moves[0]);
    show();
  }

  function focus() {
    (byId("moves").firstChild ?? byId("status")).focus({ preventScroll: true });
  }

  function take(move) {
    if (!move) return;
    play.push(move);
    answer();
    focus();
  }

  board.addEventListener("click", (event) => {
    const node = event.target.closest("[data-node]")?.dataset.node;
    take(options().find((move) => String(positions[move.to].node) === node));
  });
  byId("growth").addEventListener("click", (event) => {
    const [path, here] = [event.target.closest("[data-path]"), byId("growth").querySelector(".current")].map((node) => node?.dataset.path);
    take(options().find((move) => here + move.direction === path));
  });
  byId("undo").addEventListener("click", () => {
    do play.pop();
    while (play.length && current().owner !== reader);
    answer();
    focus();
  });
  byId("restart").addEventListener("click", () => {
    if (winner === "Automaton") earlier = tree();
    play = [];
    answer();
    focus();
  });

  byId("role").textContent = `You play ${reader}`;
  byId("growth").querySelector("figcaption").textContent =
    `The ${isWord ? "word" : "tree"} so far: each circle has its state, and its letter ${isWord ? "below" : "beside"} it.` +
    " A dashed one has no letter yet. The discs are priorities." +
    (winner === "Automaton" && !isWord ? " Start again and take another path to see more of it." : "");
  byId("play").hidden = false;
  answer();
})();
