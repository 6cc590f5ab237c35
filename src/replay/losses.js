// Where packets were lost, and why.
const CAUSES = {
  arp: "ARP's queue was full, or it got no answer",
  buffer_full: "pushed out of the send buffer",
  buffer_timeout: "waited too long for a route",
  congestion: "shed from a buffer that was not draining",
  corrupted: "spoilt by the error model of a wire",
  filtered: "turned down by a data filter",
  fragment_timeout: "its fragments came too late",
  ip_other: "dropped by IP for another reason",
  link_break: "queued for a neighbour that was lost",
  loop: "came back to a node that had sent it",
  mac_duplicate: "acknowledged, but discarded by the next hop",
  mac_expired: "waited too long in the radio's queue",
  mac_queue_full: "the radio's queue was full",
  mac_reassembly: "the next hop did not join its fragments",
  mac_retry_limit: "the next hop never acknowledged it",
  malformed: "its tunnel could not be read",
  nat_full: "the NAT had no room",
  nat_no_mapping: "the NAT knew no such flow",
  no_binding: "its destination was not registered",
  no_gateway: "no gateway was known",
  no_route: "there was no route",
  node_off: "the node was off the air",
  queue_disc: "dropped by the queue disc",
  send_buffer: "left AODV's buffer unsent",
  ttl: "ran out of hops",
  uplink_down: "the uplink had failed",
  uplink_queue_full: "the uplink's queue was full",
  wired_queue_full: "a wire's queue was full",
};
const LABELLED_MARKS = 6;
const MARK_SPACING = 7;
const recentSeconds = Math.max(5, 2 * (frames[1]?.time ?? 0));
const losses = (replay.reasons?.losses ?? []).map(([frame, name, cause, packets]) => ({ frame, name, cause, packets }));
const total = (list) => list.reduce((sum, loss) => sum + loss.packets, 0);

let chosenCause = null;
let lossesDrawn = null;

// The groups of losses that share a key, the largest first.
function groupBy(list, keyOf) {
  const groups = new Map();
  for (const loss of list) {
    const key = keyOf(loss);
    if (!groups.has(key)) groups.set(key, { key, members: [], packets: 0 });
    groups.get(key).members.push(loss);
    groups.get(key).packets += loss.packets;
  }
  return [...groups.values()].sort((a, b) => b.packets - a.packets);
}

// A loss stays where its node was then. A node that is off the air has only its last place, or
// failing that its first.
function placeLosses() {
  const places = replay.nodes.map((_, node) => frames.find((frame) => frame.states[node].on)?.states[node]);
  let next = 0;
  for (const loss of losses) {
    for (; next <= loss.frame; next++) frames[next].states.forEach((state, node) => state.on && (places[node] = state));
    loss.place = places[indices.get(loss.name)];
  }
}

function buildLosses() {
  placeLosses();
  byId("period").options[0].text = `Last ${recentSeconds} s`;
  byId("period").addEventListener("change", draw);
}

// The strip ends at the last frame, whose bar therefore lies over the one before.
function drawLossStrip(list) {
  const columns = groupBy(list, (loss) => loss.frame);
  const most = columns[0]?.packets ?? 1;
  const width = frames[1]?.time ?? 1;
  const strip = set(byId("loss-strip"), { viewBox: `0 0 ${end || 1} ${most}` });
  const left = (frame) => frames[Math.max(0, Math.min(frame, frames.length - 2))].time;
  const bar = ({ key, packets }) => `M${left(key)} ${most}h${width}v${-Math.max(packets, most / 20)}h${-width}z`;
  strip.replaceChildren();
  add(strip, "path", { d: columns.map(bar).join("") });
}

// Losses that lie close together share a mark, which grows from the heaviest place outwards.
function cluster(list) {
  const cell = ({ place }) => [place.x, place.y].map((metres) => Math.round(metres / (2 * view.unit))).join();
  const centres = [];
  const centreOf = new Map();
  for (const { key, members } of groupBy(list, cell)) {
    const { place } = members[0];
    const near = centres.find((centre) => distance(centre, place) < MARK_SPACING * view.unit);
    if (!near) centres.push(place);
    centreOf.set(key, near ?? place);
  }
  return groupBy(list, (loss) => centreOf.get(cell(loss)));
}

function drawMarks(list) {
  const marks = cluster(list.filter((loss) => loss.place));
  // Areas are in proportion to the packets, on a scale that only a heavy loss changes.
  const scale = Math.max(50, marks[0]?.packets ?? 0);
  const labelled = [];
  for (const part of [view.losses, view.lossLabels]) part.replaceChildren();
  for (const { key: centre, members, packets } of marks) {
    const r = view.unit * Math.max(1.4, 5 * Math.sqrt(packets / scale));
    const parts = groupBy(members, (loss) => `${loss.cause} at ${loss.name}`);
    const mark = add(view.losses, "circle", { cx: centre.x, cy: -centre.y, r });
    add(mark, "title").append(parts.map((part) => `${part.packets} ${part.key}`).join("\n"));

    const [main] = groupBy(members, (loss) => loss.cause);
    const text = `${main.packets} ${main.key}${main.packets < packets ? ` +${packets - main.packets}` : ""}`;
    const half = 0.55 * view.unit * text.length;
    const x = Math.max(view.box.left + half, Math.min(centre.x, view.box.right - half));
    const y = r + 1.7 * view.unit - centre.y;
    const hides = (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 2.2 * view.unit;
    if (labelled.length < LABELLED_MARKS && !labelled.some(hides)) {
      labelled.push({ x, y, half });
      add(view.lossLabels, "text", { x, y }).append(text);
    }
  }
}

function listCauses(inRun, shown) {
  const counts = new Map(groupBy(shown, (loss) => loss.cause).map((group) => [group.key, group.packets]));
  byId("causes").replaceChildren();
  for (const { key: cause, packets } of groupBy(inRun, (loss) => loss.cause)) {
    const row = byId("causes").insertRow();
    const button = add(row.insertCell(), "button", { type: "button", "aria-pressed": cause === chosenCause });
    button.append(cause);
    row.insertCell().append(counts.get(cause) ?? 0);
    row.insertCell().append(packets);
    add(byId("causes").insertRow(), "td", { colspan: 3, class: "meaning" }).append(CAUSES[cause] ?? "");
    // A click would be lost while the replay plays, since the rows are made anew.
    const toggle = () => {
      chosenCause = chosenCause === cause ? null : cause;
      draw();
    };
    button.addEventListener("pointerdown", toggle);
    button.addEventListener("click", (event) => event.detail === 0 && toggle());
  }
}

function describeLosses(inRun, marked) {
  const wired = groupBy(marked.filter((loss) => !loss.place), (loss) => loss.name);
  const { warmUp } = replay.reasons;
  return [
    wired.length > 0 ? `Not on the map: ${wired.map((group) => `${group.packets} at ${group.key}`).join(", ")}.` : "",
    inRun.length > 0 ? "Red discs mark where. Click a cause to see it alone." : "None in this run.",
    warmUp > 0 ? `Packets of the first ${warmUp} s, the warm-up, are left out.` : "",
  ].join(" ");
}

function drawLosses() {
  const [last, period] = [frameAt(now), byId("period").value];
  const wanted = [last, period, chosen, chosenCause].join();
  if (wanted === lossesDrawn) return;
  const name = replay.nodes[chosen]?.name;
  const inRun = name ? losses.filter((loss) => loss.name === name) : losses;
  if (!inRun.some((loss) => loss.cause === chosenCause)) chosenCause = null;
  lossesDrawn = [last, period, chosen, chosenCause].join();

  const since = { recent: frames[last].time - recentSeconds, "so-far": -Infinity, none: Infinity }[period];
  const shown = inRun.filter((loss) => loss.frame <= last && frames[loss.frame].time > since);
  const ofCause = (list) => (chosenCause === null ? list : list.filter((loss) => loss.cause === chosenCause));
  byId("losses-title").textContent = `Packets lost${name ? ` at ${name}` : ""}: ${total(inRun)}`;
  listCauses(inRun, shown);
  drawMarks(ofCause(shown));
  drawLossStrip(ofCause(inRun));
  byId("losses-note").textContent = describeLosses(inRun, ofCause(shown));
}
