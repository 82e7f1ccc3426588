// Playing the emptiness game. The reader has the losing side; a position of the winner lists only the strategy's move.

(function game() {
  if (!byId("positions")) return;
  const { winner, reader, directions, positions } = JSON.parse(byId("positions").textContent);
  const board = byId("board");
  /** The moves so far. */
  let play = [];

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
    if (directions === 1) return `position ${path.length}`;
    return path.length ? `node root.${path.join("")}` : "the root";
  }

  function describe(move) {
    const { name, detail } = positions[move.to];
    if (!("direction" in move)) return `${name} → ${detail}`;
    return `${directions === 1 ? "on" : `direction ${move.direction}`} to ${name}, priority ${move.priority}`;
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
    return `A cycle has closed: ${states}. Its highest priority is ${top}, which is ${parity}, ` +
      `so going round for ever ${victor} wins.`;
  }

  function prompt() {
    const { name, detail } = current();
    if (reader === "Pathfinder") {
      const letter = name === "any" ? "takes any letter" : `picks a letter with ${name}`;
      return `At ${place()}, Automaton ${letter}. ${directions === 1 ? "You can only follow." : "Pick a direction."}`;
    }
    return `You are at ${place()} in state ${name}${detail && `, which is ${detail}`}. Pick a letter and a transition.`;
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
  byId("undo").addEventListener("click", () => {
    do play.pop();
    while (play.length && current().owner !== reader);
    answer();
    focus();
  });
  byId("restart").addEventListener("click", () => {
    play = [];
    answer();
    focus();
  });

  byId("role").textContent = `You play ${reader}`;
  byId("play").hidden = false;
  answer();
})();
