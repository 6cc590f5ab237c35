// What each gateway or next hop would cost the chosen node.
const [IN_USE, BARRED] = [1, -1];
const MARKED_WAYS = 5;
const nameOf = (node) => replay.nodes[node]?.name ?? "?";
const costText = (cost) => (cost === null ? "∞" : cost.toFixed(2));

function waysOf(node) {
  const rows = replay.reasons.ways[frameAt(now)][node] ?? [];
  return rows.map(([gateway, next, hops, cost, standing]) => ({ gateway, next, hops, cost, standing }));
}

// A relay passes a tunnelled packet on toward its source's gateway, whichever it uses itself.
function followTunnel(states) {
  const gateway = states[chosen].gateway;
  const passed = new Set([chosen, gateway, null]);
  for (let at = states[chosen].next; !passed.has(at); at = states[at].next) {
    passed.add(at);
    if (states[at].gateway === gateway) continue;
    const way = waysOf(at).find((way) => way.gateway === gateway && way.standing !== BARRED);
    states[at] = { ...states[at], next: way?.next ?? null };
  }
}

function listWay({ gateway, next, hops, cost, standing }) {
  const row = byId("ways").insertRow();
  row.className = { [IN_USE]: "in-use", [BARRED]: "barred" }[standing] ?? "";
  for (const text of [nameOf(gateway), nameOf(next), hops ?? "?", costText(cost)]) row.insertCell().append(text);
  row.cells[0].prepend(add(row.cells[0], "span", { class: "swatch", style: `background: ${colour(gateway)}` }));
}

// A neighbour may lead to several gateways. It is marked with the way in use, or else the cheapest.
function markWays(ways, states) {
  const marked = new Set();
  const from = states[chosen];
  const taken = from ? [{ x: from.x, y: -from.y }] : [];
  for (const { gateway, next, cost, standing } of [...ways.filter((way) => way.standing === IN_USE), ...ways]) {
    const to = states[next ?? gateway];
    if (!to?.on || marked.has(to) || standing === BARRED || marked.size === MARKED_WAYS) continue;
    marked.add(to);
    add(view.options, "line", { x1: from.x, y1: -from.y, x2: to.x, y2: -to.y, stroke: colour(gateway) });
    const place = { x: 0.4 * from.x + 0.6 * to.x, y: -(0.4 * from.y + 0.6 * to.y) + 0.6 * view.unit };
    const hides = (other) => Math.abs(other.x - place.x) < 4 * view.unit && Math.abs(other.y - place.y) < 2 * view.unit;
    if (taken.some(hides)) continue;
    taken.push(place);
    add(view.costLabels, "text", { ...place, "font-weight": standing === IN_USE ? 700 : 400 }).append(costText(cost));
  }
}

function drawCosts(states) {
  const ways = waysOf(chosen);
  for (const part of [byId("ways"), view.options, view.costLabels]) part.replaceChildren();
  byId("costs").hidden = ways.length === 0;
  ways.forEach(listWay);
  markWays(ways, states);
  const { measure, mostWays } = replay.reasons;
  byId("measure").textContent = [
    `The cost is ${measure}.`,
    ways.some((way) => way.standing === IN_USE) ? "Bold is in use." : "",
    ways.some((way) => way.standing === BARRED) ? "Grey could close a loop." : "",
    ways.length >= mostWays ? `At most the ${mostWays} cheapest are recorded.` : "",
  ].join(" ");
}
