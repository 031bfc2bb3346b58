import { KeyBars } from "./bars.js";
import { drawCalls, drawOverview } from "./chart.js";
import { count, html } from "./dom.js";

/** How many moments the window has at first, at least and at most. */
const [USUAL_SPAN, LEAST_SPAN, MOST_SPAN] = [36, 6, 1200];
const MOST_KEYS_LISTED = 1000;

/** A window on the calls of one key, with the controls that move it. */
export class CallBrowser {
  #picture = html("div", { tabindex: 0 });
  #overview = html("div");
  #slider = html("input", { type: "range", min: 0, "aria-label": "Place in the history" });
  #keys = html("select", { "aria-label": "Key" });
  #pointed = html("p", { class: "now", "aria-live": "polite" });
  #extent = html("span", { class: "quiet extent" });
  #span = USUAL_SPAN;
  #middle = 0;
  #bars;
  #marked;

  /** @param {import("./bars.js").HistoryView} view @param {Map<number, string>} marked The cited bars, each with its role. */
  constructor(view, marked) {
    this.view = view;
    this.#marked = marked;
    this.#bars = new KeyBars(view, view.keys[[...marked.keys()][0] ?? 0]);
    const keys = [...new Set(view.keys)];
    keys.slice(0, MOST_KEYS_LISTED).forEach((key) => this.#list(key));
    const line = html("input", { type: "number", min: 1, placeholder: "Go to line", "aria-label": "Go to line", class: "line" });
    const [wider, closer] = [html("button", { type: "button" }, "Zoom out"), html("button", { type: "button" }, "Zoom in")];
    this.element = html(
      "div",
      { class: "stack browser" },
      html(
        "div",
        { class: "bar" },
        keys.length > 1 && html("label", { class: "inline" }, "Key ", this.#keys),
        wider,
        closer,
        view.lines[0] > 0 && line,
        this.#extent,
      ),
      html("div", {}, this.#overview, this.#slider),
      this.#picture,
      this.#pointed,
    );
    wider.addEventListener("click", () => this.#move(this.#middle, 2 * this.#span));
    closer.addEventListener("click", () => this.#move(this.#middle, this.#span / 2));
    line.addEventListener("change", () => this.show([this.#barAtLine(line.valueAsNumber)]));
    this.#slider.addEventListener("input", () => this.#move(this.#slider.valueAsNumber));
    this.#keys.addEventListener("change", () => this.show([view.keys.indexOf(Number(this.#keys.value))]));
    this.#picture.addEventListener("keydown", (press) => this.#onKey(press));
    this.#picture.addEventListener("pointerover", ({ target }) => {
      const about = target instanceof Element && target.closest("[data-about]")?.getAttribute("data-about");
      if (about) this.#pointed.textContent = about;
    });
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  /** Brings the first of some bars into view, and the others too if they are near. @param {number[]} some */
  show(some) {
    const key = this.view.keys[some[0]];
    if (key !== this.#bars.key || !this.#overview.firstChild) {
      this.#bars = key === this.#bars.key ? this.#bars : new KeyBars(this.view, key);
      this.#overview.replaceChildren(drawOverview(this.#bars, this.#marked.keys()));
      this.#list(key);
      [this.#keys.value, this.#slider.max] = [String(key), String(this.#bars.length - 1)];
    }
    const first = this.#bars.about(some[0]);
    const near = some.map((bar) => this.#bars.about(bar)).filter(({ begin }) => Math.abs(begin - first.begin) <= USUAL_SPAN);
    const [from, to] = [
      Math.min(...near.map(({ begin }) => begin)),
      Math.max(...near.map(({ begin, end }) => Math.min(end, begin + USUAL_SPAN))),
    ];
    this.#pointed.textContent = `process ${first.process}: ${first.label}${first.line > 0 ? `; line ${count(first.line)}` : ""}`;
    this.#move((from + to) / 2, Math.max(USUAL_SPAN, to - from + 4));
  }

  /** @param {number} key */
  #list(key) {
    if (![...this.#keys.options].some((option) => option.value === String(key)))
      this.#keys.append(html("option", { value: key }, this.view.strings[key]));
  }

  /** The call that begins on a line, or else the last one before it. @param {number} wanted */
  #barAtLine(wanted) {
    const { lines } = this.view;
    return lines.reduce((best, line, bar) => (line <= wanted && (line > lines[best] || lines[best] > wanted) ? bar : best), 0);
  }

  /** @param {KeyboardEvent} press */
  #onKey(press) {
    const by = {
      ArrowLeft: -this.#span / 6,
      ArrowRight: this.#span / 6,
      PageUp: -this.#span,
      PageDown: this.#span,
      Home: -Infinity,
      End: Infinity,
    }[press.key];
    if (by === undefined) return;
    press.preventDefault();
    this.#move(this.#middle + by);
  }

  /** @param {number} middle */
  #move(middle, span = this.#span) {
    this.#span = Math.max(LEAST_SPAN, Math.min(span, MOST_SPAN, this.#bars.length));
    this.#middle = Math.max(this.#span / 2 - 0.5, Math.min(middle, this.#bars.length - 0.5 - this.#span / 2));
    this.#slider.value = String(Math.round(this.#middle));
    this.#draw();
  }

  #draw() {
    const [from, to] = [this.#middle - this.#span / 2, this.#middle + this.#span / 2];
    const { picture, leftOut } = drawCalls(this.#bars, { from, to, width: Math.max(300, this.element.clientWidth) }, this.#marked);
    this.#picture.replaceChildren(picture);
    this.#extent.textContent =
      `moments ${count(Math.ceil(from) + 1)} to ${count(Math.min(this.#bars.length, Math.floor(to) + 1))} of ${count(this.#bars.length)}` +
      (leftOut > 0 ? `; there is no room for ${count(leftOut)} more calls here` : "");
  }
}
