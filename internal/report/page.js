"use strict";

// Scrolls a pane, and never the page, until a child of it is in sight.
function reveal(pane, child) {
  const outer = pane.getBoundingClientRect(), inner = child.getBoundingClientRect();
  const room = Math.min(2 * inner.height, outer.height / 3);
  pane.scrollTop += Math.min(inner.top - room - outer.top, Math.max(inner.bottom + room - outer.bottom, 0));
}

// Brings a trace to life, and returns the function that moves it: first, back, next or last.
function stepper(root) {
  const all = selector => [...root.querySelectorAll(selector)];
  const steps = JSON.parse(root.dataset.steps) || [], rows = all("tbody tr"), last = rows.length - 1;
  let at = 0;
  const target = move => ({ first: 0, back: Math.max(at - 1, 0), next: Math.min(at + 1, last), last })[move];
  const mark = (selector, test) => all(selector).forEach((e, i) => e.classList.toggle("current", test(e, i)));

  function show(row) {
    at = row;
    const { rules = [], states = [] } = steps[at] || {};
    mark("tbody tr", (_, i) => i === at);
    mark(".rules li", (_, i) => rules.includes(i));
    mark("[data-state]", e => states.includes(e.dataset.state));
    mark("[data-moves]", e => e.dataset.moves.split(" ").some(move => rules.includes(Number(move))));
    root.querySelector("output").textContent = `Step ${at} of ${last} (the arrow keys work too)`;
    for (const button of all("button")) button.setAttribute("aria-disabled", target(button.dataset.go) === at);
    for (const pane of all(".panes > *")) {
      const current = pane.querySelector(".current");
      if (current) reveal(pane, current);
    }
  }

  for (const button of all("button")) button.onclick = () => show(target(button.dataset.go));
  rows.forEach((row, i) => { row.onclick = () => show(i); });
  root.classList.add("live");
  show(0);
  return move => show(target(move));
}

const steppers = new Map([...document.querySelectorAll(".stepper")].map(root => [root, stepper(root)]));

function heightInSight(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return Math.min(bottom, innerHeight) - Math.max(top, 0);
}

// The keys move the trace that has the focus, or else the one most in sight.
addEventListener("keydown", event => {
  const inSight = [...steppers.keys()].filter(root => heightInSight(root) > 0);
  const focused = inSight.find(root => root.contains(document.activeElement));
  const root = focused || inSight.sort((a, b) => heightInSight(b) - heightInSight(a))[0];
  const move = { ArrowLeft: "back", ArrowRight: "next", ...(focused && { Home: "first", End: "last" }) }[event.key];
  if (root && move && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    steppers.get(root)(move);
  }
});

// A wide picture scrolls before its text gets too small, and a wide table shrinks to fit paper.
for (const svg of document.querySelectorAll("figure svg")) {
  svg.style.setProperty("--readable", `${0.65 * svg.getAttribute("width")}px`);
}
for (const table of document.querySelectorAll("table:has(th:nth-child(8))")) {
  table.style.setProperty("--fit", Math.min(1, 800 / table.offsetWidth));
}
