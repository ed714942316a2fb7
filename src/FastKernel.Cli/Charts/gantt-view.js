// @ts-check
"use strict";

/**
 * The schedule, with an array for each field of an operation and of a downtime.
 * @typedef {object} Plan
 * @property {number} makespan
 * @property {string[]} fills
 * @property {string[]} jobNames
 * @property {string[]} machineNames
 * @property {string[]} name
 * @property {string[]} family Empty if no operation has one.
 * @property {number[]} job
 * @property {number[]} machine
 * @property {number[]} start
 * @property {number[]} end
 * @property {number[]} setup The length of the setup directly before the start.
 * @property {number[]} critical 1 on the critical path.
 * @property {number[]} downMachine
 * @property {number[]} downFrom
 * @property {number[]} downTo
 */

/**
 * One line of the chart. Its operations are in time order and do not overlap, so both ends can be searched.
 * @typedef {{label: string, shaded: boolean, operations: number[], downtime: number[]}} Row
 */

/** @typedef {{operation: number} | {downtime: number}} Hit */

const AXIS = 26, MARGIN = 16, INK = "#1d2733", MUTED = "#66717f", FONT = "Helvetica, Arial, sans-serif";

/** Draws the rows and times that are in view on a canvas, so the cost of a frame does not grow with what is hidden. */
class GanttView {
  /** @param {Plan} plan @param {HTMLCanvasElement} canvas */
  constructor(plan, canvas) {
    this.plan = plan;
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.hatch = this.makeHatch();
    this.horizon = Math.max(plan.makespan, 1);
    this.from = 0;
    this.span = this.horizon;
    this.width = this.height = this.scroll = this.left = this.rowHeight = 0;
    this.byJob = false;
    /** @type {Row[]} */
    this.rows = [];
    /** @type {(operation: number) => boolean} Operations that fail this are faded. */
    this.stressed = () => true;
    this.group(false);
  }

  get contentHeight() { return AXIS + this.rows.length * this.rowHeight; }

  get scale() { return Math.max(this.width - this.left - MARGIN, 1) / this.span; }

  /** @param {number} time */
  x(time) { return this.left + (time - this.from) * this.scale; }

  /** @param {number} x */
  timeAt(x) { return this.from + (x - this.left) / this.scale; }

  /** Makes the rows. A job whose branches run side by side takes several. @param {boolean} byJob */
  group(byJob) {
    const { start, end, job, machine, jobNames, machineNames, downMachine } = this.plan;
    const names = byJob ? jobNames : machineNames;
    /** @type {(label: string, owner: number) => Row} */
    const newRow = (label, owner) => ({ label, shaded: owner % 2 === 0, operations: [], downtime: [] });
    const groups = names.map((name, owner) => [newRow(name, owner)]);
    for (const operation of [...start.keys()].sort((a, b) => start[a] - start[b] || end[a] - end[b])) {
      const owner = byJob ? job[operation] : machine[operation];
      let row = groups[owner].find(({ operations }) => (end[operations.at(-1) ?? -1] ?? 0) <= start[operation]);
      if (!row) groups[owner].push(row = newRow("", owner));
      row.operations.push(operation);
    }
    if (!byJob) downMachine.forEach((owner, period) => groups[owner][0].downtime.push(period));
    this.byJob = byJob;
    this.rows = groups.flat();
    this.rowHeight = Math.max(16, Math.min(32, Math.floor(600 / this.rows.length)));
    this.pen.font = `12px ${FONT}`;
    this.left = 18 + Math.min(190, names.reduce((widest, name) => Math.max(widest, this.pen.measureText(name).width), 12));
  }

  /** Shows a stretch of time, moved inside the schedule if need be. @param {number} from @param {number} span */
  show(from, span) {
    this.span = span;
    this.from = Math.max(0, Math.min(this.horizon - span, from));
  }

  /** Magnifies, and keeps the time at a pixel where it is. @param {number} factor @param {number} x */
  zoom(factor, x = (this.left + this.width) / 2) {
    const time = this.timeAt(x), span = Math.min(this.horizon, Math.max(4, this.span / factor));
    this.show(time - (time - this.from) * span / this.span, span);
  }

  /** What is drawn at a point of the canvas. @param {number} x @param {number} y @returns {Hit | null} */
  hit(x, y) {
    const row = this.rows[Math.floor((y - AXIS + this.scroll) / this.rowHeight)];
    if (!row || y < AXIS || x < this.left) return null;
    const { start, setup, downFrom, downTo } = this.plan, time = this.timeAt(x);
    for (const slack of [0, 2 / this.scale]) {
      const operation = row.operations[this.firstEndingAfter(row, time - slack)];
      if (start[operation] - (this.byJob ? 0 : setup[operation]) <= time + slack) return { operation };
    }
    const downtime = row.downtime.find(period => downFrom[period] <= time && time < downTo[period]);
    return downtime === undefined ? null : { downtime };
  }

  /** @param {Row} row @param {number} time */
  firstEndingAfter({ operations }, time) {
    let low = 0, high = operations.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.plan.end[operations[middle]] >= time) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** @param {number} width @param {number} height @param {number} scroll How far the rows are scrolled. */
  draw(width, height, scroll) {
    Object.assign(this, { width, height, scroll });
    const { canvas, pen, rowHeight } = this, ratio = window.devicePixelRatio;
    Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    pen.scale(ratio, ratio);
    pen.textBaseline = "middle";

    const first = Math.max(0, Math.floor(scroll / rowHeight));
    const visible = this.rows.slice(first, first + Math.ceil(height / rowHeight) + 1)
      .map((row, i) => ({ row, y: AXIS + (first + i) * rowHeight - scroll }));
    for (const { row, y } of visible) this.drawLabel(row, y);
    this.drawAxis();
    pen.save();
    pen.beginPath();
    pen.rect(this.left - 1, AXIS, width - this.left - MARGIN + 2, height);
    pen.clip();
    for (const { row, y } of visible) this.drawRow(row, y);
    pen.restore();
  }

  /** @param {Row} row @param {number} y */
  drawLabel(row, y) {
    if (row.shaded) this.box("#f7f9fb", 0, y, this.width, this.rowHeight);
    Object.assign(this.pen, { font: `12px ${FONT}`, textAlign: "right", fillStyle: INK });
    this.pen.fillText(this.fit(row.label, this.left - 14), this.left - 10, y + this.rowHeight / 2 + 1);
  }

  drawAxis() {
    const least = Math.max(1, 80 / this.scale), power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find(multiple => multiple * power >= least) ?? 10);
    this.box("#fff", 0, 0, this.width, AXIS);
    for (let time = Math.ceil(this.from / step) * step; time <= this.from + this.span; time += step) {
      const x = Math.round(this.x(time)), half = this.pen.measureText(String(time)).width / 2;
      this.box("#e4e8ed", x, AXIS - 4, 1, this.height);
      Object.assign(this.pen, { textAlign: "center", fillStyle: MUTED });
      this.pen.fillText(String(time), Math.min(x, this.width - half), AXIS / 2);
    }
    const end = Math.round(this.x(this.plan.makespan));
    for (let y = AXIS; y < this.height; y += 6) this.box(INK, end, y, 1, 3);
  }

  /** @param {Row} row @param {number} top */
  drawRow(row, top) {
    const { pen, plan, scale } = this, y = top + this.rowHeight / 8, height = this.rowHeight * 0.75;
    for (const period of row.downtime) {
      const from = plan.downFrom[period], to = Math.min(plan.downTo[period], plan.makespan);
      this.box(this.hatch, this.x(from), top, (to - from) * scale, this.rowHeight);
    }

    Object.assign(pen, { font: `11px ${FONT}`, textAlign: "center", strokeStyle: INK });
    for (let i = this.firstEndingAfter(row, this.from); i < row.operations.length; i++) {
      const operation = row.operations[i], setup = this.byJob ? 0 : plan.setup[operation] * scale;
      const start = this.x(plan.start[operation]);
      if (start - setup > this.width) break;
      const x = Math.max(start, this.left - 4), width = Math.max(Math.min(this.x(plan.end[operation]), this.width) - x, 0.75);
      const owner = this.byJob ? plan.machine[operation] : plan.job[operation];
      pen.globalAlpha = this.stressed(operation) ? 1 : 0.16;
      if (setup > 0) this.box("#566170", start - setup, y + height / 4, setup, height / 2);
      this.box(plan.fills[owner % plan.fills.length], x, y, width > 3 ? width - 0.75 : width, height);
      if (plan.critical[operation]) {
        pen.lineWidth = Math.min(1.5, width / 3);
        pen.strokeRect(x + pen.lineWidth / 2, y, width - pen.lineWidth, height);
      }
      if (width < 12) continue;
      pen.fillStyle = INK;
      pen.fillText(this.caption(operation, width - 5), x + width / 2, y + height / 2 + 1);
    }
    pen.globalAlpha = 1;
  }

  /** The fullest text that fits in a bar. @param {number} operation @param {number} room */
  caption(operation, room) {
    const { plan } = this, owner = this.byJob ? plan.machineNames[plan.machine[operation]] : plan.jobNames[plan.job[operation]];
    const full = `${owner} · ${plan.name[operation]}`;
    if (room > 70 && this.pen.measureText(full).width <= room) return full;
    const text = this.fit(owner, room);
    return text === owner || text.length > 4 ? text : "";
  }

  /** The text, cut with an ellipsis to a width. @param {string} text @param {number} room */
  fit(text, room) {
    if (this.pen.measureText(text).width <= room) return text;
    const letters = [...text].slice(0, Math.ceil(room / 3));
    while (letters.length && this.pen.measureText(`${letters.join("")}…`).width > room) letters.pop();
    return `${letters.join("").trimEnd()}…`;
  }

  /** @param {string | CanvasPattern} fill @param {number} x @param {number} y @param {number} width @param {number} height */
  box(fill, x, y, width, height) {
    this.pen.fillStyle = fill;
    this.pen.fillRect(x, y, width, height);
  }

  makeHatch() {
    const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
    const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
    Object.assign(pen, { fillStyle: "#eceff3", strokeStyle: "#c2c9d2", lineWidth: 1.5 });
    pen.fillRect(0, 0, 8, 8);
    pen.stroke(new Path2D("M-2 2L2 -2M-2 10L10 -2M6 10L10 6"));
    return /** @type {CanvasPattern} */ (this.pen.createPattern(tile, "repeat"));
  }
}
