// The clock, the controls and the start.
function seek(time) {
  now = Math.min(Math.max(time || 0, 0), end);
  draw();
}

function togglePlay() {
  const playing = animation !== null;
  byId("play").textContent = playing ? "Play" : "Pause";
  cancelAnimationFrame(animation);
  animation = null;
  if (playing) return;
  if (now >= end) seek(0);
  let last = performance.now();
  animation = requestAnimationFrame(function step(time) {
    seek(now + (Math.max(0, time - last) / 1000) * byId("speed").value);
    last = time;
    if (now >= end) togglePlay();
    else animation = requestAnimationFrame(step);
  });
}

const view = buildMap();
const legend = buildLegend();
buildStrip();
if (replay.reasons) buildLosses();
const corner = west || south ? ` from (${west}, ${south})` : "";
byId("size").textContent = `${replay.width} × ${replay.height} m${corner}, radio range ${replay.range} m`;
byId("names").checked = replay.nodes.length <= (replay.width > 10 * replay.height ? 12 : 70);
byId("time").max = end;
byId("time").addEventListener("input", (event) => seek(Number(event.target.value)));
byId("play").addEventListener("click", togglePlay);
for (const id of ["names", "links", "ranges"]) byId(id).addEventListener("change", draw);
// FILE.html#t=120&node=n3 opens at that second, with that node chosen.
const wanted = new URLSearchParams(location.hash.slice(1));
chosen = indices.get(wanted.get("node")) ?? null;
seek(Number(wanted.get("t")));
