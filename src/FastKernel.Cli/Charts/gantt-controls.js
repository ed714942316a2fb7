// @ts-check
"use strict";

/** @param {string} id */
const element = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Plan} */
const plan = JSON.parse(element("data").textContent ?? "");
const canvas = /** @type {HTMLCanvasElement} */ (element("gantt"));
const search = /** @type {HTMLInputElement} */ (element("find"));
const viewport = element("viewport"), details = element("details");
const view = new GanttView(plan, canvas);

let criticalOnly = false, followedJob = -1;
/** @type {{x: number, from: number, moved: boolean} | null} */
let drag = null;

function redraw() {
  element("extent").style.height = `${view.contentHeight}px`;
  view.draw(viewport.clientWidth, viewport.clientHeight, viewport.scrollTop);
  element("window").textContent = `Showing ${Math.round(view.from)} to ${Math.round(view.from + view.span)}.`;
  details.hidden = true;
}

/** Fades all but the jobs that are searched for or followed, and all but the critical path if that is asked for. */
function stress() {
  const wanted = search.value.trim().toLowerCase(), names = plan.jobNames.map(name => name.toLowerCase());
  const exact = names.includes(wanted);
  const chosen = names.map((name, job) =>
    followedJob >= 0 ? job === followedJob : exact ? name === wanted : name.includes(wanted));
  view.stressed = operation => chosen[plan.job[operation]] && (!criticalOnly || plan.critical[operation] === 1);
  if (view.byJob && wanted && followedJob < 0)
    viewport.scrollTop = view.rowHeight * view.rows.findIndex(row => chosen[plan.job[row.operations[0]]]);
  redraw();
}

/** @param {boolean} byJob */
function groupBy(byJob) {
  element("by-job").setAttribute("aria-pressed", String(byJob));
  element("by-machine").setAttribute("aria-pressed", String(!byJob));
  view.group(byJob);
  viewport.scrollTop = 0;
  redraw();
}

/** @param {Hit} hit @returns {string[]} The lines of the tooltip. */
function describe(hit) {
  if ("downtime" in hit) {
    const period = hit.downtime;
    return [`Downtime of ${plan.machineNames[plan.downMachine[period]]}`, `${plan.downFrom[period]} to ${plan.downTo[period]}`];
  }
  const { operation } = hit, start = plan.start[operation], end = plan.end[operation], setup = plan.setup[operation];
  return [
    `Job ${plan.jobNames[plan.job[operation]]}, operation ${plan.name[operation]}`,
    `Machine ${plan.machineNames[plan.machine[operation]]}`,
    `${start} to ${end}, duration ${end - start}`,
    plan.family[operation] ? `Family ${plan.family[operation]}` : "",
    setup ? `Setup of ${setup} from ${start - setup}` : "",
    plan.critical[operation] ? "On the critical path" : "",
  ].filter(line => line);
}

/** @param {MouseEvent} event @returns {[number, number]} The pointer's place on the canvas. */
function place(event) {
  const { left, top } = canvas.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** @param {MouseEvent} event */
function hover(event) {
  const hit = view.hit(...place(event));
  details.hidden = !hit;
  if (!hit) return;
  details.replaceChildren(...describe(hit).map(textContent => Object.assign(document.createElement("div"), { textContent })));
  const below = event.clientY + 18 + details.offsetHeight < window.innerHeight;
  details.style.left = `${Math.max(0, Math.min(event.clientX + 14, window.innerWidth - details.offsetWidth - 24))}px`;
  details.style.top = `${below ? event.clientY + 18 : event.clientY - 12 - details.offsetHeight}px`;
}

/** @type {Record<string, () => void>} */
const keys = {
  "+": () => view.zoom(2),
  "=": () => view.zoom(2),
  "-": () => view.zoom(0.5),
  "0": () => view.show(0, view.horizon),
  ArrowLeft: () => view.show(view.from - view.span / 5, view.span),
  ArrowRight: () => view.show(view.from + view.span / 5, view.span),
};

for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]])
  element(id).addEventListener("click", () => { keys[key](); redraw(); });
element("by-machine").addEventListener("click", () => groupBy(false));
element("by-job").addEventListener("click", () => groupBy(true));
element("critical").addEventListener("click", () => {
  criticalOnly = !criticalOnly;
  element("critical").setAttribute("aria-pressed", String(criticalOnly));
  stress();
});
search.addEventListener("input", () => { followedJob = -1; stress(); });

document.addEventListener("keydown", event => {
  if (event.target === search || event.ctrlKey || event.metaKey || event.altKey || !(event.key in keys)) return;
  event.preventDefault();
  keys[event.key]();
  redraw();
});

// A plain turn of the wheel still scrolls the rows and the page. A pinch on a touchpad arrives with ctrlKey set.
canvas.addEventListener("wheel", event => {
  if (event.ctrlKey || event.metaKey) view.zoom(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 120), place(event)[0]);
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.show(view.from + event.deltaX / view.scale, view.span);
  else return;
  event.preventDefault();
  redraw();
}, { passive: false });
canvas.addEventListener("dblclick", event => { view.zoom(event.shiftKey ? 1 / 3 : 3, place(event)[0]); redraw(); });

canvas.addEventListener("pointerdown", event => {
  if (event.button === 0) drag = { x: event.clientX, from: view.from, moved: false };
});
canvas.addEventListener("pointermove", event => { if (!drag) hover(event); });
canvas.addEventListener("pointerleave", () => { details.hidden = true; });
window.addEventListener("pointermove", event => {
  if (!drag || !(drag.moved ||= Math.abs(event.clientX - drag.x) > 3)) return;
  view.show(drag.from - (event.clientX - drag.x) / view.scale, view.span);
  redraw();
});
window.addEventListener("pointercancel", () => { drag = null; });
window.addEventListener("pointerup", event => {
  if (drag && !drag.moved) {
    const hit = view.hit(...place(event)), job = hit && "operation" in hit ? plan.job[hit.operation] : -1;
    followedJob = job === followedJob ? -1 : job;
    stress();
    hover(event);
  }
  drag = null;
});

viewport.addEventListener("scroll", redraw);
window.addEventListener("resize", redraw);
redraw();
