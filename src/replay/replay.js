"use strict";
const byId = (id) => document.getElementById(id);
const replay = JSON.parse(byId("data").textContent);
// Places count from the area's corner, as a browser draws with too few digits for a map's.
const [west, south] = replay.origin;
const frames = replay.frames.map(([time, states]) => ({
  time,
  states: states.map(([x, y, gateway, next]) => ({ x: x - west, y: y - south, gateway, next, on: x !== null })),
}));
const end = frames.at(-1).time;
const gateways = replay.nodes.flatMap((node, at) => (node.kind === "gateway" ? [at] : []));
const mobiles = replay.nodes.flatMap((node, at) => (node.kind === "gateway" ? [] : [at]));
const indices = new Map(replay.nodes.map((node, at) => [node.name, at]));
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6e4628"];
const NONE = "#9aa3ad";
const colours = new Map(
  gateways.map((node, at) => [node, PALETTE[at] ?? `hsl(${(at * 137.5) % 360} 60% 42%)`]),
);
const colour = (gateway) => colours.get(gateway) ?? NONE;
const frameAt = (time) => Math.max(0, frames.findLastIndex((frame) => frame.time <= time));
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

let now = 0;
let chosen = null;
let animation = null;

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function add(parent, tag, attributes = {}) {
  return parent.appendChild(set(document.createElementNS(parent.namespaceURI, tag), attributes));
}

// Nodes may leave the area. North is up, so y is drawn negated.
function bounds() {
  const box = { left: 0, right: replay.width, bottom: 0, top: replay.height };
  for (const { x, y } of frames.flatMap((frame) => frame.states.filter((state) => state.on))) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y);
    box.top = Math.max(box.top, y);
  }
  return box;
}

function buildMap() {
  const { left, right, bottom, top } = bounds();
  const span = Math.max(right - left, top - bottom);
  // On a large map the symbols shrink, so that they do not hide the links.
  const largest = Math.max(Math.min(span / 100, replay.range / 12), span / 200);
  const unit = largest / Math.max(1, Math.sqrt(replay.nodes.length / 120));
  const pad = span / 25;
  const map = set(byId("map"), {
    viewBox: [left - pad, -top - pad, right - left + 2 * pad, top - bottom + 2 * pad].join(" "),
    "font-size": 1.9 * unit,
    "stroke-width": 0.3 * unit,
  });
  const area = { x: 0, y: -replay.height, width: replay.width, height: replay.height };
  add(map, "rect", { ...area, fill: "#fafbfc", stroke: "#c4cad1", "stroke-width": 0.15 * unit });
  const ranges = add(map, "g", { "fill-opacity": 0.06, "stroke-opacity": 0.35, "stroke-width": 0.12 * unit });
  const links = add(map, "path", { stroke: "#d0d5db", "stroke-width": 0.12 * unit });
  const reach = add(map, "circle", { r: replay.range, fill: "none", stroke: "#1b1f24", "stroke-width": 0.1 * unit });
  const losses = add(map, "g", { id: "loss-marks", "stroke-width": 0.15 * unit });
  const options = add(map, "g", { "stroke-width": 0.2 * unit, "stroke-dasharray": 0.4 * unit });
  const routes = add(map, "g", { "stroke-linecap": "round" });
  const shapes = replay.nodes.map((node, at) => {
    const group = add(map, "g", { class: "node", "data-name": node.name });
    const isGateway = node.kind === "gateway";
    const size = (isGateway ? 1.5 : 0.95) * unit;
    const body = isGateway
      ? add(group, "rect", { x: -size, y: -size, width: 2 * size, height: 2 * size })
      : add(group, "circle", { r: size });
    const name = add(group, "text", { x: size + 0.4 * unit, y: -size, "font-weight": isGateway ? 700 : 400 });
    name.textContent = node.name;
    group.addEventListener("click", () => {
      chosen = chosen === at ? null : at;
      draw();
    });
    const range = isGateway ? add(ranges, "circle", { r: replay.range }) : null;
    return { group, body, name, range, route: add(routes, "line", { class: "route" }) };
  });
  const [lossLabels, costLabels] = ["loss-labels", "cost-labels"].map((id) => add(map, "g", { id, "stroke-width": 0.6 * unit }));
  const box = { left: left - pad, right: right + pad };
  return { unit, box, ranges, links, reach, shapes, losses, lossLabels, options, costLabels };
}

function buildLegend() {
  return [...gateways, null].map((gateway) => {
    const row = byId("legend").insertRow();
    const label = row.insertCell();
    add(label, "span", { class: "swatch" }).style.background = colour(gateway);
    label.append(gateway === null ? "none" : replay.nodes[gateway].name);
    return { gateway, state: add(label, "em"), count: row.insertCell() };
  });
}

function buildStrip() {
  const strip = set(byId("strip"), { viewBox: `0 0 ${end || 1} ${mobiles.length}` });
  const base = frames.map(() => mobiles.length);
  for (const gateway of gateways) {
    const columns = frames.map((frame, at) => {
      const count = mobiles.filter((node) => frame.states[node].gateway === gateway).length;
      base[at] -= count;
      return `M${frame.time} ${base[at]}H${frames[at + 1]?.time ?? end}v${count}H${frame.time}z`;
    });
    add(strip, "path", { d: columns.join(""), fill: colour(gateway), opacity: 0.8 });
  }
}

// Positions glide between frames; routes are those of the last frame.
function statesAt(time) {
  const at = frameAt(time);
  const [from, to] = [frames[at], frames[at + 1] ?? frames[at]];
  const share = to.time > from.time ? Math.max(0, time - from.time) / (to.time - from.time) : 0;
  const glide = (state, next) =>
    state.on && next.on
      ? { ...state, x: state.x + (next.x - state.x) * share, y: state.y + (next.y - state.y) * share }
      : state;
  return from.states.map((state, node) => glide(state, to.states[node]));
}

function pathFrom(node, states) {
  const path = [];
  for (let at = node; at !== null && !path.includes(at); at = states[at].next) path.push(at);
  return path;
}

function drawNode(shape, at, states, path) {
  const { x, y, gateway, next, on } = states[at];
  // A node that is off the air has no place.
  for (const part of [shape.group, shape.range, shape.route]) if (part) part.style.display = on ? "" : "none";
  if (!on) return;
  const tint = colour(gateway);
  set(shape.group, { transform: `translate(${x} ${-y})` });
  set(shape.body, gateway === null ? { fill: "#fff", stroke: NONE } : { fill: tint, stroke: "#fff" });
  shape.name.style.display = shape.range || byId("names").checked || path.includes(at) ? "" : "none";
  if (shape.range) set(shape.range, { cx: x, cy: -y, fill: tint, stroke: tint });
  if (next === null || !states[next].on) {
    shape.route.style.display = "none";
    return;
  }
  set(shape.route, {
    x1: x,
    y1: -y,
    x2: states[next].x,
    y2: -states[next].y,
    stroke: tint,
    opacity: path.length === 0 || path.includes(at) ? 0.9 : 0.3,
    "stroke-width": (path.includes(at) ? 0.6 : 0.28) * view.unit,
    "stroke-dasharray": distance(states[at], states[next]) > replay.range ? view.unit : "none",
  });
}

function radioLinks(all) {
  const states = all.filter((state) => state.on);
  const near = (a, at) => states.slice(0, at).filter((b) => distance(a, b) <= replay.range);
  return states.flatMap((a, at) => near(a, at).map((b) => `M${a.x} ${-a.y}L${b.x} ${-b.y}`)).join("");
}

function describe(path, states) {
  if (chosen === null) return `Click a node for its route${replay.reasons ? ", its costs and its losses" : ""}.`;
  const names = path.map((node) => replay.nodes[node].name);
  const { gateway, on } = states[chosen];
  if (!on) return `${names[0]} is off the air.`;
  if (gateway === null) return `${names[0]} has no gateway.`;
  return names.join(" → ") + (gateways.includes(path.at(-1)) ? "" : " (no further step is known)");
}

function draw() {
  const states = statesAt(now);
  if (chosen !== null && replay.reasons?.tunnels) followTunnel(states);
  const path = pathFrom(chosen, states);
  view.shapes.forEach((shape, at) => drawNode(shape, at, states, path));
  view.ranges.style.display = byId("ranges").checked ? "" : "none";
  set(view.links, { d: byId("links").checked ? radioLinks(states) : "" });
  view.reach.style.display = states[chosen]?.on ? "" : "none";
  if (states[chosen]?.on) set(view.reach, { cx: states[chosen].x, cy: -states[chosen].y });
  for (const { gateway, state, count } of legend) {
    count.textContent = mobiles.filter((node) => states[node].on && states[node].gateway === gateway).length;
    state.textContent = gateway !== null && states[gateway].gateway === null ? " no uplink" : "";
  }
  byId("chosen").textContent = describe(path, states);
  if (replay.reasons) {
    drawLosses();
    drawCosts(states);
  }
  byId("clock").textContent = `${now.toFixed(1)} of ${end} s`;
  byId("time").value = now;
}
