// The controls for devices, by their dimensions or by shadow angles.

import {
  button, card, errorOf, field, forget, hint, inWords, make, menu, more, panel, tick, valueAt,
} from "./controls.js";
import { isWindow, length, subjectPath } from "./site.js";
import { edit, store } from "./store.js";

// What a new device of each kind starts as, with lengths in metres.
const NEW_DEVICES = {
  overhang: { depth: 0.8, gap: 0.2 },
  fin: { side: "left", depth: 0.5 },
  hood: { depth: 0.5 },
  "egg-crate": { depth: 0.3, rows: 3, columns: 3 },
  louvres: { blade: 0.2, count: 5, angle: 20 },
  "vertical-louvres": { blade: 0.25, count: 6, angle: 0 },
  panel: { distance: 0.8 },
  pergola: { depth: 1.8, joist: 0.15, count: 7 },
};
const ANGLE = { range: [-80, 80, 1], unit: "°" };
const COUNT = { range: [1, 20, 1] };
const NOT_LENGTHS = { angle: ANGLE, slope: ANGLE, count: COUNT, rows: COUNT, columns: COUNT };
const METRES = { depth: [0.05, 3], blade: [0.05, 1], joist: [0.05, 0.5], thickness: [0, 0.1] };
const ALWAYS_SHOWN = { overhang: ["left", "right"] };
const ANGLES = [
  ["vsa", "VSA", [5, 90, 1], "The overhang's vertical shadow angle"],
  ["hsa_left", "Left HSA", [-90, -5, 1], "The left fin's shadow angle, seen from inside"],
  ["hsa_right", "Right HSA", [5, 90, 1], "The right fin's shadow angle, seen from inside"],
];

const subject = (state = store.state) => valueAt(state, subjectPath());

function change(alter) {
  forget("device");
  edit("shading", (state) => alter(subject(state)));
}

function deviceControl(kind, index, { name, default: usual, choices }) {
  const spec = {
    id: `device-${index}-${name}`,
    label: inWords(name),
    path: [...subjectPath(), "devices", index, name],
    usual: () => store.settings.devices?.[index]?.[name],
  };
  if (choices.length) return menu({ ...spec, options: choices });
  if (typeof usual === "boolean") return tick(spec);
  if (name === "corners") return hint(() => "Its corners are set in the study file.");
  const [least, most] = METRES[name] ?? [["distance", "pitch"].includes(name) ? 0.05 : 0, 2];
  const margin = kind === "panel" && name !== "distance";
  return field({ ...spec, ...(NOT_LENGTHS[name] ?? length(margin ? -1 : least, most)) });
}

function deviceCard({ kind }, index) {
  const fields = store.start.devices[kind];
  const shown = [...Object.keys(NEW_DEVICES[kind] ?? { corners: 0 }), ...(ALWAYS_SHOWN[kind] ?? [])];
  const rows = (main) =>
    fields
      .filter(({ name }) => shown.includes(name) === main)
      .map((each) => deviceControl(kind, index, each));
  const remove = () => change((table) => table.devices.splice(index, 1));
  const rest = rows(false);
  const others = rest.length > 0 && more(`device-${index}-more`, "More", rest);
  return card(`device-${index}`, inWords(kind), "", remove, rows(true), others);
}

function addDevice(state, kind) {
  const device = { kind, ...NEW_DEVICES[kind] };
  for (const [name, value] of Object.entries(device)) {
    const inFeet = store.settings.units === "ft" && typeof value === "number" && !NOT_LENGTHS[name];
    if (inFeet) device[name] = Number((value * 3).toFixed(2));
  }
  (subject(state).devices ??= []).push(device);
}

function angleControls(base) {
  return ANGLES.map(([key, label, range, title]) => {
    const usual = () => (key === "hsa_left" ? -90 : 90);
    return field({ id: key, label, title, range, unit: "°", path: [...base, key], usual });
  });
}

/** The angles of the devices that the window has, within the sliders' ranges. */
function presentAngles() {
  const within = ANGLES.filter(([key]) => key in store.settings.cutoffs).map(([key, , range]) => [
    key,
    Math.min(Math.max(store.settings.cutoffs[key], range[0]), range[1]),
  ]);
  return within.length ? Object.fromEntries(within) : { vsa: 60 };
}

function takeOver(table) {
  table.devices = structuredClone(store.settings.device_tables);
  delete table.angles;
  delete table.design;
}

function shadingControls() {
  if (!isWindow()) return angleControls(subjectPath());
  const { angles, design, devices = [] } = subject();
  const mode = (id, label, pressed, alter) =>
    button(id, label, () => change(alter), { "aria-pressed": String(pressed) });
  const kinds = [["", "Choose a device…"], ...Object.keys(NEW_DEVICES)];
  return [
    make(
      "div",
      { class: "joined", role: "group", "aria-label": "Give the shading" },
      mode("by-dimensions", "By dimensions", !angles, (table) => delete table.angles),
      mode("by-angles", "By angles", Boolean(angles), (table) => (table.angles ??= presentAngles())),
    ),
    angles ? angleControls([...subjectPath(), "angles"]) : devices.map(deviceCard),
    design && hint(() => `With a device sized to shade ${design.shade}, the window has:`),
    (angles || design) && [
      hint(() => store.settings.device_words?.join("\n")),
      button("take-over", "Edit these as dimensions", () => change(takeOver)),
    ],
    !angles && menu({ id: "add-device", label: "Add", options: kinds, set: addDevice }),
    errorOf("shading"),
  ];
}

export function addShadingControls() {
  const shape = () => {
    const { angles, design, devices = [] } = subject();
    const kinds = devices.map(({ kind }) => kind);
    return [store.state.place, store.settings.units, Boolean(angles), design, kinds];
  };
  panel("shading", shape, shadingControls);
}
