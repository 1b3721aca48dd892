// Steps through the frames that mod.rs puts on each program.

/**
 * A frame with only a status stands for steps that were left out.
 * @typedef {object} Frame
 * @property {string} status
 * @property {number} [line] The machine's line, which names a row of the graph.
 * @property {number[] | null} [rows] The source rows of the calls in progress, then of the instruction.
 * @property {string[]} [values]
 * @property {{cells: string[], head: number} | null} [tape]
 */

/** @type {Record<string, number>} */
const MOVES = { first: -Infinity, previous: -1, next: 1, last: Infinity };
/** @type {Record<string, string>} */
const KEYS = { Home: "first", ArrowLeft: "previous", ArrowRight: "next", End: "last" };

/**
 * Marks an element, and scrolls its own card, never the page, to keep it in view.
 * @param {Element | null} element
 * @param {string} mark
 */
function highlight(element, mark) {
  const card = element?.closest(".card");
  if (!element || !card) return;
  element.classList.add(mark);
  const [inner, outer] = [element.getBoundingClientRect(), card.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    card.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}

/**
 * Starts one program's stepper, and returns the function that moves it.
 * @param {Element} program
 * @returns {(move: string) => void}
 */
function stepper(program) {
  /** @type {Frame[]} */
  const frames = JSON.parse(program.getAttribute("data-frames") ?? "[]");
  const slider = /** @type {HTMLInputElement} */ (program.querySelector("input"));
  const status = /** @type {HTMLOutputElement} */ (program.querySelector("output"));

  function show() {
    const index = slider.valueAsNumber;
    const frame = frames[index];
    const before = frames.slice(0, index).findLast((earlier) => earlier.values);
    status.textContent = frame.status;
    for (const marked of program.querySelectorAll(".current, .calling")) {
      marked.classList.remove("current", "calling");
    }
    frame.rows?.forEach((row, depth, rows) => {
      highlight(program.querySelector(`[data-row="${row}"]`), depth + 1 < rows.length ? "calling" : "current");
    });
    highlight(program.querySelector(`[data-line="${frame.line}"]`), "current");
    program.querySelectorAll(".variable b").forEach((box, column) => {
      const [value, old] = [frame.values?.[column], before?.values?.[column]];
      box.textContent = value ?? "…";
      box.classList.toggle("changed", value !== undefined && old !== undefined && value !== old);
    });
    const cells = frame.tape?.cells.map((symbol, place) => {
      const className = place === frame.tape?.head ? "head" : "";
      return Object.assign(document.createElement("span"), { textContent: symbol, className });
    });
    program.querySelector(".tape")?.replaceChildren(...(cells ?? []));
  }

  /** @param {string} name */
  function move(name) {
    slider.valueAsNumber = Math.min(Math.max(slider.valueAsNumber + MOVES[name], 0), frames.length - 1);
    show();
  }

  slider.addEventListener("input", show);
  for (const button of program.querySelectorAll("button")) {
    button.addEventListener("click", () => move(button.dataset.move ?? "next"));
  }
  show();
  return move;
}

const steppers = [...document.querySelectorAll(".program")].map(stepper);

// The keys move every program at once, so that two runs can be followed side by side.
document.addEventListener("keydown", (event) => {
  if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  for (const move of steppers) move(KEYS[event.key]);
});

document.getElementById("theme")?.addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});
