// The files of a diff: folding, the mark for those that were viewed, and the view side by side.
import { onEachRefresh } from "./live.js";
import { recall, remember } from "./store.js";
import { colour } from "./colours.js";

const known = new WeakSet();
const orderOf = (file) => file.closest("[data-order]")?.dataset.order;
const viewedIn = (file) => recall(`viewed ${orderOf(file)}`, []);
const entryOf = (file) => document.querySelector(`.file-list [href="#${file.id}"]`);

function fold(file, folded) {
  file.querySelector(".fold").ariaExpanded = !folded;
  file.querySelector(".lines").hidden = folded;
}

// The mark is for one version, so a file that changes again is no longer viewed.
function showViewed(file, viewed) {
  file.querySelector(".viewed").checked = viewed;
  entryOf(file).classList.toggle("done", viewed);
  fold(file, viewed);
}

// An unchanged line is on both sides. Its copy shows only side by side.
function prepare(file) {
  for (const code of file.querySelectorAll(".same > code:only-child")) {
    code.after(Object.assign(code.cloneNode(true), { ariaHidden: "true" }));
  }
  colour(file);
}

const nearing = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => prepare(entry.target.closest(".file"))),
  { rootMargin: "800px" },
);

function showLayout() {
  const split = recall("split", false);
  document.documentElement.classList.toggle("split", split);
  document.getElementById("split")?.setAttribute("aria-pressed", split);
}

onEachRefresh(() => {
  showLayout();
  for (const file of document.querySelectorAll(".file")) {
    if (known.has(file)) continue;
    known.add(file);
    if (file.querySelector(".viewed") && viewedIn(file).includes(file.dataset.version)) showViewed(file, true);
    nearing.observe(file.querySelector(".lines"));
  }
});

document.addEventListener("htmx:afterSettle", ({ target }) => {
  const file = target.closest(".file");
  if (!file) return;
  prepare(file);
  if (document.activeElement === document.body) file.querySelector(".lines").focus({ preventScroll: true });
});

document.addEventListener("change", ({ target }) => {
  if (!target.matches(".viewed")) return;
  const file = target.closest(".file");
  const others = viewedIn(file).filter((version) => version !== file.dataset.version);
  remember(`viewed ${orderOf(file)}`, target.checked ? [...others, file.dataset.version] : others);
  showViewed(file, target.checked);
  if (target.checked) file.querySelector(".fold").focus();
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest(".fold");
  if (button) fold(button.closest(".file"), button.ariaExpanded === "true");
  const entry = target.closest(".file-list a");
  if (entry) fold(document.querySelector(entry.hash), false);
  if (target.matches("#split")) {
    remember("split", !recall("split", false));
    showLayout();
  }
});

// Whatever has the focus must not be under the decision bar, whose height depends on what is typed.
const docked = new ResizeObserver(([bar]) => (document.documentElement.style.scrollPaddingBottom = `${bar.target.offsetHeight + 24}px`));
onEachRefresh(() => document.querySelectorAll(".docked").forEach((bar) => docked.observe(bar)));
