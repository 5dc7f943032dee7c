// Uses the explorer's page as a person would: only through clicks, keys and what is on screen.

const all = (selector) => [...document.querySelectorAll(selector)];
const pane = (name) => `[data-pane="${name}"]`;
const texts = (selector) => all(selector).map((node) => node.textContent).join("\n");
const rowWith = (where, text) => all(`${where} .row`).find((row) => row.textContent.includes(text));
const shownPanes = () => all("[data-pane]").filter((it) => it.offsetWidth > 0).map((it) => it.dataset.pane).join();

function press(key, more = {}) {
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, ...more }));
}

function type(text) {
  document.activeElement.value = text;
  document.activeElement.dispatchEvent(new Event("input"));
}

function expect(actual, wanted, what) {
  if (!(wanted instanceof RegExp ? wanted.test(actual) : actual === wanted)) {
    throw new Error(`${what}: expected ${wanted}, but got ${actual}`);
  }
}

function report(checks) {
  addEventListener("load", () => {
    let result = "all is well";
    try { checks(); } catch (error) { result = error.stack; }
    document.body.textContent = result;
  });
}

function smallProgram() {
  const source = pane("Source");
  press("Home");
  expect(texts(source), /"<\/script><b>" "<!--"/, "markup in a string");
  expect(all("main b, main img, header b").length, 0, "elements made from program text");
  expect(document.title, /^a<b>\.scm/, "the title");

  const stages = ["Core", "CPS", "Optimised", "Closure-converted", "Cranelift IR", "Assembly"];
  stages.forEach((name, index) => {
    press(`${index + 1}`, { code: `Digit${index + 1}` });
    expect(shownPanes(), `Source,${name}`, "the panes");
    rowWith(source, "(quotient n 2)").click();
    const became = all(`${pane(name)} .match`).at(-1);
    expect(became?.querySelector(".number").textContent, /^[23]$/, `what line 3 became in ${name}`);
    const { index: row } = became.dataset;
    rowWith(source, "a<b>.scm").click();
    expect(all(`${pane(name)} .match`).length, 0, `matches of the heading in ${name}`);
    all(`${pane(name)} [data-index="${row}"]`)[0].click();
    expect(texts(`${source} .match .number`), /3/, `where that row of ${name} came from`);
  });
  press("!", { code: "Digit1", shiftKey: true });
  expect(shownPanes(), "Source,Core,Assembly", "the panes after adding one");

  press("/");
  type("SUM");
  expect(texts("#procedures .row"), "sum-all", "the procedures found");
  press("Enter");
  expect(texts(`${source} .cursor`), /\(define \(sum-all/, "the line that the search leads to");
  press("ArrowDown");
  expect(texts("#notes"), /loop/, "the remarks on the loop");
  expect(texts(`${source} .cursor .margin`), /[●▲]/, "the margin of the loop");

  const background = () => getComputedStyle(document.body).backgroundColor;
  const before = background();
  press("t");
  expect(background() === before, false, "an unchanged background in the other theme");
}

function largeProgram() {
  press("6", { code: "Digit6" });
  press("/");
  type("f1999");
  press("Enter");
  press("ArrowDown");
  press("ArrowDown");
  expect(texts(`${pane("Source")} .cursor .number`), "9993", "the line reached");
  expect(texts(`${pane("Assembly")} .match .number`), /^9993/, "its assembly");
  // Only what is in view is drawn, so the cost of a key does not grow with the program.
  expect(all(".row").length < 500, true, "having few rows in the document");
}

function profiledProgram() {
  const [source, report] = [pane("Source"), pane("Profile")];
  expect(shownPanes(), "Source,Profile", "the panes");
  expect(texts(`${source} .cursor`), /^\d+\.\d%2.*\(define \(mix sum x\)/, "the line chosen at first");
  expect(texts(`${report} .match .cost`), /▲/, "what that line costs");
  expect(texts("#notes"), /^profile: \d+/, "its notes");

  const flame = (name) => all(".flame").find((box) => box.firstChild.textContent === name);
  expect(flame("mix").offsetTop > flame("mix-all").offsetTop, true, "a callee lying below its caller");
  flame("mix-all").click();
  expect(texts(`${source} .cursor`), /\(define \(mix-all/, "the line that a box leads to");
  flame("mix").click();
  expect(flame("mix").offsetWidth, flame("all").offsetWidth, "the width of a chosen box");

  press("6", { code: "Digit6" });
  expect(texts(`${pane("Assembly")} .match .number`), /2/, "the hot line's assembly");
}
