// The page's state, and the one queue through which it changes.
//
// An edit is tried on a copy of the state, and kept only if the server can draw the result. So
// what is shown, saved and downloaded always agrees. One request is out at a time, and answers
// cannot overtake each other.

import { Refusal, post, request } from "./server.js";

const MOST_UNDONE = 100;
const ONE_GESTURE = 1000; // Milliseconds within which a slider's moves are one step of undo.
const REST = 90; // Milliseconds of stillness before rough layers are made exact,
const REST_WHILE_HELD = 400; // and the same in the middle of a drag.
const LARGE_SCREEN = matchMedia("(min-width: 1600px) and (min-height: 900px)");

export const store = {
  start: null, // What the server offers.
  state: null,
  settings: {}, // The state as numbers, from the server.
  refused: {}, // By control: what was entered, and why it was not taken.
  past: [],
  future: [],
};

const have = {};
const queue = [];
const listeners = [];
let current = null;
let rough = false;
let held = false;
let errands = 0;
let restTimer;
let lastEdit = {};

/** Call `listener(answer)` after each change, with the server's answer if there is a new one. */
export function onChange(listener) {
  listeners.push(listener);
}

export function showTrouble(message) {
  document.getElementById("trouble").textContent = message;
}

/** Whether a control has an edit that the server has yet to answer. */
export function isPending(id) {
  return current?.id === id || queue.some((job) => job.id === id);
}

/**
 * Queue `change(state)` for the control `id`. Resolves to whether it was taken.
 *
 * `entered` is kept in the control if it is refused. With `sliding`, a later edit may replace it.
 * `otherwise(state, message)` is a change to make if it is refused.
 */
export function edit(id, change, options = {}) {
  if (options.sliding && queue.at(-1)?.id === id) queue.pop().done(false);
  return new Promise((done) => {
    queue.push({ id, change, done, ...options });
    work();
  });
}

/** Ask about the state as it is shown. */
export async function ask(route, more = {}) {
  return post(route, { ...question(store.state), ...more });
}

/** Run `errand()`, which may ask and edit several times, with the page marked busy throughout. */
export async function whileBusy(errand) {
  errands += 1;
  try {
    await settled();
    await errand();
  } finally {
    errands -= 1;
    await settled();
  }
}

/** Resolves once every edit so far has been answered. */
export function settled() {
  return edit("", () => {}, { unrecorded: true });
}

export function undo() {
  travel(store.past, store.future);
}

export function redo() {
  travel(store.future, store.past);
}

export function reset() {
  store.refused = {};
  edit("", (state) => Object.assign(state, firstState()));
}

function travel(from, to) {
  const taken = (before) => {
    if (from.pop()) to.push(before);
    store.refused = {};
    lastEdit = {};
  };
  const change = (state) => Object.assign(state, structuredClone(from.at(-1)));
  edit("", change, { unrecorded: true, taken });
}

function firstState() {
  return { ...structuredClone(store.start.state), waiting: [] };
}

function question(state) {
  return { ...state, view: { ...state.view, large: LARGE_SCREEN.matches } };
}

async function work() {
  clearTimeout(restTimer);
  if (current) return;
  document.body.dataset.status = "busy";
  while ((current = queue.shift())) await attempt(current);
  document.body.dataset.status = errands ? "busy" : rough ? "rough" : "ready";
  if (rough) restSoon();
  save();
}

function restSoon() {
  clearTimeout(restTimer);
  const refine = () => edit("figures", () => {}, { unrecorded: true, resting: true });
  restTimer = setTimeout(refine, held ? REST_WHILE_HELD : REST);
}

async function attempt(job) {
  const next = structuredClone(store.state);
  let answer = null;
  try {
    job.change(next);
    const asked = { ...question(next), have, resting: job.resting ?? false };
    answer = await (await post("draw", asked)).json();
    accept(job, next, answer);
  } catch (error) {
    refuse(job, error);
  }
  current = { id: null };
  for (const listener of listeners) listener(answer);
  job.done(answer !== null);
}

function accept(job, next, answer) {
  const before = store.state;
  if (!job.unrecorded && JSON.stringify(next) !== JSON.stringify(before)) {
    const goesOn = job.sliding && job.id === lastEdit.id && Date.now() - lastEdit.at < ONE_GESTURE;
    if (!goesOn) store.past = [...store.past, before].slice(-MOST_UNDONE);
    store.future = [];
    lastEdit = { id: job.id, at: Date.now() };
  }
  job.taken?.(before);
  Object.assign(store, { state: next, settings: answer.settings });
  delete store.refused[job.id];
  for (const [name, layer] of Object.entries(answer.layers)) have[name] = layer.key;
  rough = answer.rough.length > 0;
  showTrouble("");
}

function refuse(job, error) {
  if (job.resting) rough = false;
  if (!(error instanceof Refusal) || !job.id) showTrouble(error.message);
  else if (job.otherwise) {
    const change = (state) => job.otherwise(state, error.message);
    queue.unshift({ id: "", change, done() {}, unrecorded: job.unrecorded });
  } else store.refused[job.id] = { entered: job.entered, message: error.message };
}

// Session storage is a tab's own, and outlasts a reload.
function save() {
  const { state, refused, past, future } = store;
  const hoped = structuredClone(state);
  for (const job of [current, ...queue]) job?.change?.(hoped);
  const key = `sunpath ${store.start.identity}`;
  try {
    sessionStorage.setItem(key, JSON.stringify({ state, hoped, refused, past, future }));
  } catch {
    sessionStorage.setItem(key, JSON.stringify({ state, hoped, refused })); // No room for undo.
  }
}

/** Start from what this tab held, once `mend(state)` has seen to files that are gone. */
export async function begin(mend) {
  store.start = await (await request("start")).json();
  const saved = JSON.parse(sessionStorage.getItem(`sunpath ${store.start.identity}`));
  const { hoped, ...rest } = saved ?? { state: firstState() };
  Object.assign(store, rest);
  mend(store.state);
  addEventListener("pagehide", save);
  addEventListener("pointerdown", () => (held = true), true);
  addEventListener("pointerup", () => {
    held = false;
    if (rough && !current) restSoon();
  });
  LARGE_SCREEN.addEventListener("change", settled);
  const unanswered = hoped && JSON.stringify(hoped) !== JSON.stringify(store.state);
  await settled();
  if (unanswered) edit("start", (state) => mend(Object.assign(state, hoped)), { otherwise() {} });
}
