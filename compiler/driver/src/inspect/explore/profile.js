// What `brolga profile` adds to the page: heat beside the source, its report, and a flame graph.

const { profile } = data;
const FLAME_HEIGHT = 21;
// A narrower box could not be seen or chosen.
const LEAST_FLAME_WIDTH = 0.002;

const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;
const heatByRow = new Map(profile.lines.map((line) => [line.row, line]));
const hottest = profile.lines.reduce((most, { own }) => Math.max(most, own), 0);

function describeHeat({ own, total, allocation }) {
  return `${percent(own)} of the time is this line's own, ${percent(total)} with all that it calls; `
    + `it allocates ${percent(allocation)} of the bytes`;
}

source.drawRow = (index) => {
  const row = drawSourceRow(index);
  const line = heatByRow.get(index);
  const heat = element("span", "heat", line?.own ? percent(line.own) : "");
  if (line) heat.title = describeHeat(line);
  if (line?.own) heat.style.setProperty("--share", `${15 + 85 * line.own / hottest}%`);
  row.prepend(heat);
  return row;
};

onSelect.push((row) => {
  const line = heatByRow.get(row);
  if (line) document.getElementById("notes").prepend(element("li", "", element("b", "", "profile: "), describeHeat(line)));
});

const reportRows = profile.report.flatMap((row, index) => (row.role === "heading" && index > 0 ? [null, row] : [row]));

function drawReportRow(index) {
  if (!reportRows[index]) return element("div", "row");
  const { role, figures, text, quote } = reportRows[index];
  const parts = {
    heading: [text],
    entry: [text, "  ", ...highlight(quote)],
    callee: [element("span", "comment", `  ${text}`)],
    cost: [element("span", "cost", `  ▲ ${text}`)],
  };
  return element("div", `row ${role === "heading" ? "heading" : ""}`, `${figures}  `, ...parts[role]);
}

addStage("Profile", reportRows.map((it) => (it?.row ? [it.row] : [])), drawReportRow);

const flames = element("div", "flames");
// The path from the root to the box that fills the width.
let zoom = [profile.flames];

function addFlame(path, left, width) {
  const flame = path.at(-1);
  const share = percent(flame.time / profile.flames.time);
  const box = element("button", `flame ${flame.kind}`, flame.name, element("small", "", ` ${share}`));
  box.title = `${flame.name}: ${share}, ${(flame.time / 1e6).toFixed(0)} ms`;
  Object.assign(box.style, { left: `${100 * left}%`, width: `${100 * width}%`, top: `${(path.length - 1) * FLAME_HEIGHT}px` });
  box.addEventListener("click", () => {
    zoom = path;
    drawFlames();
    flames.children[path.length - 1].focus();
    if (flame.row) source.choose(flame.row);
  });
  flames.append(box);

  if (path.length < zoom.length) return addFlame(zoom.slice(0, path.length + 1), 0, 1);
  let depth = path.length;
  for (const callee of flame.callees.toSorted((one, other) => other.time - one.time)) {
    const part = width * callee.time / flame.time;
    if (part >= LEAST_FLAME_WIDTH) depth = Math.max(depth, addFlame([...path, callee], left, part));
    left += part;
  }
  return depth;
}

function drawFlames() {
  flames.replaceChildren();
  if (profile.flames.time === 0) return;
  const height = addFlame([profile.flames], 0, 1) * FLAME_HEIGHT;
  // It keeps its first height, so that nothing moves under the pointer.
  flames.style.height ||= `${height}px`;
}

const legend = [["user", "yours"], ["standard", "standard"], ["runtime", "runtime"], ["collector", "collector"]]
  .map(([kind, name]) => element("span", `swatch ${kind}`, name));
const caveats = profile.caveats.map((text) => element("p", "cost", `Note: ${text}.`));
const overview = element("aside", "", element("p", "", element("span", "", profile.summary), ...legend), ...caveats, flames);
overview.ariaLabel = "Flame graph";
document.getElementById("panes").before(overview);
drawFlames();

document.getElementById("last-stage").textContent = stages.length;
showStage(stages.length - 1, false);
const hottestLine = profile.lines.find(({ own }) => own > 0 && own === hottest);
if (hottestLine) source.choose(hottestLine.row);
stages.at(-1).list.reveal(0);
