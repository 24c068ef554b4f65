// Moves a handle by mouse, touch or keyboard.
//
// A handle is an SVG element with a `spec` (see Plot.handle), renewed at each redraw.

const KEYS = {
  ArrowLeft: ["x", -1],
  ArrowRight: ["x", 1],
  ArrowDown: ["y", -1],
  ArrowUp: ["y", 1],
};

/** The lowest and highest value that a handle may take along "x" or "y". */
export function limits(plot, spec, axis) {
  return spec[`${axis}Range`] ?? plot.axis[axis].domain;
}

function moveTo(plot, spec, wanted) {
  const point = { x: spec.x, y: spec.y };
  for (const axis of spec.axis) {
    if (wanted[axis] === undefined) continue;
    const [low, high] = limits(plot, spec, axis);
    const snapped = spec.snap ? Math.round(wanted[axis] / spec.snap) * spec.snap : wanted[axis];
    point[axis] = Math.min(high, Math.max(low, Number(snapped.toPrecision(12))));
  }
  spec.onMove(point);
}

function nudged(plot, spec, axis, steps) {
  const [low, high] = plot.axis[axis].domain;
  if (plot.axis[axis].log) return spec[axis] * (spec.step ?? 1.1) ** steps;
  return spec[axis] + steps * (spec.step ?? spec.snap ?? (high - low) / 100);
}

function onKey(plot, spec, event) {
  // A handle with one axis answers to all four arrows, as a slider does.
  const axis = spec.axis.length === 1 ? spec.axis : (KEYS[event.key]?.[0] ?? "x");
  let value;
  if (event.key in KEYS) {
    value = nudged(plot, spec, axis, KEYS[event.key][1] * (event.shiftKey ? 5 : 1));
  } else if (event.key === "Home" || event.key === "End") {
    value = limits(plot, spec, axis)[event.key === "Home" ? 0 : 1];
  } else return;
  // Otherwise the book's theme would turn the page.
  event.preventDefault();
  event.stopPropagation();
  moveTo(plot, spec, { [axis]: value });
}

function pointerAt(plot, event) {
  const box = plot.svg.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Fingertip-sized targets overlap on a phone, so the nearest handle wins, not the topmost. */
function nearest(plot, [px, py]) {
  const distance = ({ spec }) => Math.hypot(plot.x(spec.x) - px, plot.y(spec.y) - py);
  return [...plot.handles.values()].reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

export function makeDraggable(plot, element) {
  let grip = null;
  element.addEventListener("keydown", (event) => onKey(plot, element.spec, event));
  element.addEventListener("pointerdown", (event) => {
    const [px, py] = pointerAt(plot, event);
    const handle = event.target.matches(".dm-body") ? element : nearest(plot, [px, py]);
    grip = { handle, dx: plot.x(handle.spec.x) - px, dy: plot.y(handle.spec.y) - py };
    element.setPointerCapture(event.pointerId);
    handle.focus({ preventScroll: true });
    event.preventDefault();
  });
  element.addEventListener("pointermove", (event) => {
    if (!grip) return;
    const [px, py] = pointerAt(plot, event);
    const wanted = { x: plot.x.invert(px + grip.dx), y: plot.y.invert(py + grip.dy) };
    moveTo(plot, grip.handle.spec, wanted);
  });
  element.addEventListener("lostpointercapture", () => {
    grip = null;
  });
  // Browsers differ on whether touch-action applies inside an SVG.
  element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
}
