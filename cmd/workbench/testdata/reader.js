// Works the first trace of a report, and replaces the page with what it saw.
{
  const root = document.querySelector(".stepper"), seen = [];
  const text = selector => root.querySelector(selector)?.textContent ?? "none";
  const look = what => seen.push(`${what}: row ${text("tr.current td")}, rule ${text("li.current").split(" ")[0]}, ` +
    `state ${text("[data-state].current")}, arrow ${text("g.current text.current")}`);
  const press = key => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

  root.scrollIntoView();
  look("at first");
  root.querySelector("[data-go=next]").click();
  look("Next");
  for (const key of ["ArrowRight", "ArrowLeft"]) {
    press(key);
    look(key);
  }
  root.querySelector("[data-go=last]").click();
  look("Last");
  press("ArrowRight");
  look("past the end");
  root.querySelectorAll("tbody tr")[2].click();
  look("a click on a row");
  root.focus();
  press("Home");
  look("Home");

  // The layout only estimates the size of text; here it is set in a real font.
  let touching = 0;
  for (const svg of document.querySelectorAll("svg")) {
    const boxes = [...svg.querySelectorAll("text")].map(e => e.getBBox());
    const touch = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 13;
    touching += boxes.filter((a, i) => boxes.slice(0, i).some(b => touch(a, b))).length;
  }
  seen.push(`scripts: ${document.scripts.length}`,
    `loaded from outside: ${performance.getEntriesByType("resource").length}`, `texts that touch: ${touching}`);
  document.body.replaceChildren(Object.assign(document.createElement("pre"), { id: "seen", textContent: seen.join("\n") }));
}
