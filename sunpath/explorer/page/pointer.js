// Pointing at a drawing by mouse, touch or keyboard. Places are shares of its width and height.

import { make } from "./controls.js";

const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STEP = 0.01;
const FINE_STEP = 0.002;

export function placeOf(event, surface) {
  const { left, top, width, height } = surface.getBoundingClientRect();
  return [(event.clientX - left) / width, (event.clientY - top) / height].map(within);
}

export function position(element, [x, y]) {
  Object.assign(element.style, { left: `${100 * x}%`, top: `${100 * y}%` });
}

function within(share) {
  return Math.min(Math.max(share, 0), 1);
}

/** Call `move(place)` (with null on leaving), `press(place)` and, for Delete, `remove(place)`. */
export function follow(surface, { move = () => {}, press, remove = () => {} }) {
  const crosshair = make("div", { class: "crosshair", hidden: "" });
  let place = [0.5, 0.5];
  surface.append(crosshair);
  surface.addEventListener("pointermove", (event) => {
    crosshair.hidden = true;
    move((place = placeOf(event, surface)));
  });
  surface.addEventListener("pointerleave", () => crosshair.hidden && move(null));
  surface.addEventListener("click", (event) => {
    if (event.target === surface) press((place = placeOf(event, surface)));
  });
  const show = () => {
    crosshair.hidden = false;
    position(crosshair, place);
    move(place);
  };
  surface.addEventListener("focus", () => surface.matches(":focus-visible") && show());
  surface.addEventListener("blur", () => (crosshair.hidden = true));
  surface.addEventListener("keydown", (event) => {
    if (event.key in STEPS) {
      const step = event.shiftKey ? FINE_STEP : STEP;
      place = place.map((share, axis) => within(share + step * STEPS[event.key][axis]));
      show();
      crosshair.scrollIntoView({ block: "nearest", inline: "nearest" });
    } else if (["Enter", " "].includes(event.key)) press(place);
    else if (["Delete", "Backspace"].includes(event.key)) remove(place);
    else return;
    event.preventDefault();
  });
}
