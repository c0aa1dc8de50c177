// Steps all the stages through one input together, and highlights where each one is.
"use strict";

const byId = (id) => document.getElementById(id);
const stages = [...document.querySelectorAll("[data-machine]")].map((line) => ({
  line,
  section: line.closest("section"),
  machine: JSON.parse(line.dataset.machine),
}));

// How many characters of the input have been read.
let position = 0;

// The states after `text`, and the arrows that its last symbol and the ε-moves after it took.
function run(machine, text) {
  let taken = new Set();
  const follow = (sources, column, targets) => {
    for (const source of sources) {
      for (const [reads, target] of machine.edges[source]) {
        if (reads !== column) continue;
        targets.add(target);
        taken.add(`${source} ${target}`);
      }
    }
    return targets;
  };
  // A loop over a Set also visits what is added on the way.
  const closure = (states) => follow(states, null, states);

  const symbols = machine.readsBytes
    ? new TextEncoder().encode(text)
    : [...text].map((character) => character.codePointAt(0));
  let states = closure(new Set([machine.start]));
  for (const symbol of symbols) {
    const holds = ([low, high]) => low <= symbol && symbol <= high;
    const column = machine.classes.findIndex((ranges) => ranges.some(holds));
    taken = new Set();
    states = closure(follow(states, column, new Set()));
  }
  return { states, taken };
}

// Highlights one stage, and returns whether it accepts `text`.
function highlight({ line, section, machine }, text) {
  const { states, taken } = run(machine, text);
  for (const element of section.querySelectorAll("[data-state]")) {
    element.classList.toggle("active", states.has(Number(element.dataset.state)));
  }
  for (const element of section.querySelectorAll("[data-from]")) {
    element.classList.toggle("taken", taken.has(`${element.dataset.from} ${element.dataset.to}`));
  }
  const names = [...section.querySelectorAll("tr.active th")].map((cell) => cell.textContent);
  line.textContent = `States: ${names.length > 0 ? `{${names.join(",")}}` : "∅"}`;
  return [...states].some((state) => machine.accepting[state]);
}

function moveTo(wanted) {
  const characters = [...byId("input").value];
  position = Math.max(0, Math.min(wanted, characters.length));
  const read = document.createElement("mark");
  read.textContent = characters.slice(0, position).join("");
  byId("tape").replaceChildren(read, characters.slice(position).join(""));

  const [accepts] = stages.map((stage) => highlight(stage, read.textContent));
  const isOver = position === characters.length;
  const verdict = accepts ? "accepted" : "rejected";
  byId("verdict").className = isOver ? verdict : "";
  byId("verdict").textContent = isOver ? verdict : `${position} of ${characters.length} read`;
  byId("first").disabled = byId("back").disabled = position === 0;
  byId("step").disabled = byId("last").disabled = isOver;
}

byId("input").addEventListener("input", () => moveTo(Infinity));
byId("first").addEventListener("click", () => moveTo(0));
byId("back").addEventListener("click", () => moveTo(position - 1));
byId("step").addEventListener("click", () => moveTo(position + 1));
byId("last").addEventListener("click", () => moveTo(Infinity));
if (stages.length > 0) {
  moveTo(Infinity);
} else {
  document.querySelector("header").remove();
}
