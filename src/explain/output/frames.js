// Panning and zooming. A picture keeps a legible size and scrolls in its frame; one that does not fit gets tools.

/** Scrolls the frame around a part of a picture, and not the page, until that part can be seen. */
function reveal(part) {
  const frame = part?.closest(".frame");
  if (!frame) return;
  const [own, view] = [part.getBoundingClientRect(), frame.getBoundingClientRect()];
  const margin = 24;
  if (own.left < view.left + margin || own.right > view.right - margin) {
    frame.scrollLeft += (own.left + own.right - view.left - view.right) / 2;
  }
  if (own.top < view.top + margin || own.bottom > view.bottom - margin) {
    frame.scrollTop += (own.top + own.bottom - view.top - view.bottom) / 2;
  }
}

(function frames() {
  const STEP = 1.3;
  const LARGEST = 3;
  /** A mouse that has moved further is dragging, and no longer clicking. */
  const SLACK = 4;

  const pictureIn = (frame) => frame.querySelector("svg");
  const scaleOf = (frame) => pictureIn(frame).getBoundingClientRect().width / pictureIn(frame).viewBox.baseVal.width;

  /** The scale at which all of the picture can be seen. */
  function fittingScale(frame) {
    const { width, height } = pictureIn(frame).viewBox.baseVal;
    const room = parseFloat(getComputedStyle(frame).maxHeight) || Infinity;
    return Math.min(1, (frame.clientWidth - 2) / width, (room - 4) / height);
  }

  /** What is at `point` of the window stays there; by default, that is the middle of the frame. */
  function zoomTo(frame, scale, point) {
    const [view, before] = [frame.getBoundingClientRect(), pictureIn(frame).getBoundingClientRect()];
    const [x, y] = point ?? [view.left + view.width / 2, view.top + view.height / 2];
    frame.dataset.zoomed = "";
    frame.style.setProperty("--scale", Math.min(LARGEST, Math.max(fittingScale(frame), scale)));
    const after = pictureIn(frame).getBoundingClientRect();
    frame.scrollLeft += after.left + ((x - before.left) / before.width) * after.width - x;
    frame.scrollTop += after.top + ((y - before.top) / before.height) * after.height - y;
  }

  const ACTIONS = [
    { text: "−", label: "Zoom out", keys: "-", scale: (frame) => scaleOf(frame) / STEP },
    { text: "+", label: "Zoom in", keys: "+=", scale: (frame) => scaleOf(frame) * STEP },
    { text: "Fit", label: "Fit the whole picture", keys: "0", scale: fittingScale },
  ];

  function addTools(frame) {
    const tools = Object.assign(document.createElement("div"), { className: "tools" });
    for (const { text, label, scale } of ACTIONS) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: text, title: label });
      button.setAttribute("aria-label", label);
      button.addEventListener("click", () => zoomTo(frame, scale(frame)));
      tools.append(button);
    }
    frame.before(tools);
    frame.addEventListener("keydown", (event) => {
      const action = ACTIONS.find(({ keys }) => keys.includes(event.key));
      if (action && !event.ctrlKey && !event.metaKey) zoomTo(frame, action.scale(frame));
    });
    frame.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      const factor = Math.min(STEP, Math.max(1 / STEP, Math.exp(-event.deltaY / 100)));
      zoomTo(frame, scaleOf(frame) * factor, [event.clientX, event.clientY]);
    }, { passive: false });
  }

  function addDragging(frame) {
    frame.addEventListener("pointerdown", (down) => {
      if (down.pointerType !== "mouse" || down.button !== 0 || !down.target.closest("svg")) return;
      const [left, top, released] = [frame.scrollLeft, frame.scrollTop, new AbortController()];
      addEventListener("pointermove", (event) => {
        const [across, along] = [event.clientX - down.clientX, event.clientY - down.clientY];
        if (Math.hypot(across, along) > SLACK) frame.setPointerCapture(event.pointerId);
        frame.scrollTo(left - across, top - along);
      }, released);
      addEventListener("pointerup", () => released.abort(), released);
    });
  }

  /** One finger scrolls the frame by itself. */
  function addPinching(frame) {
    const span = ([a, b]) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    const middle = ([a, b]) => [(a.clientX + b.clientX) / 2, (a.clientY + b.clientY) / 2];
    let scalePerPixel;
    frame.addEventListener("touchstart", ({ touches }) => {
      if (touches.length === 2) scalePerPixel = scaleOf(frame) / span(touches);
    }, { passive: true });
    frame.addEventListener("touchmove", (event) => {
      if (event.touches.length !== 2 || !scalePerPixel) return;
      if (event.cancelable) event.preventDefault();
      zoomTo(frame, scalePerPixel * span(event.touches), middle(event.touches));
    }, { passive: false });
  }

  const equipped = new WeakSet();

  function update(frame) {
    const overflows = frame.scrollWidth > frame.clientWidth + 1 || frame.scrollHeight > frame.clientHeight + 1;
    const isMovable = overflows || "zoomed" in frame.dataset;
    frame.parentNode.classList.toggle("movable", isMovable);
    frame.tabIndex = isMovable ? 0 : -1;
    if (!isMovable || equipped.has(frame)) return;
    equipped.add(frame);
    for (const add of [addTools, addDragging, addPinching]) add(frame);
  }

  // A frame has a size only while its step is shown, and the growing tree changes its own. The tools change sizes too,
  // so they wait until these have been reported.
  const sizes = new ResizeObserver((entries) => {
    requestAnimationFrame(() => entries.forEach(({ target }) => update(target.closest(".frame"))));
  });
  addEventListener("DOMContentLoaded", () => {
    for (const part of document.querySelectorAll(".frame, .frame > svg")) sizes.observe(part);
  });
})();
