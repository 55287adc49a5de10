// Comments on the lines of a diff. They are kept in the browser until they are sent, so every tab of the order has them.
import { onEachRefresh } from "./live.js";
import { recall, remember } from "./store.js";

const review = () => document.querySelector("[data-comments]");
const comments = new WeakMap();
let shown;

export function pendingComments(order) {
  return recall(`comments ${order}`, []);
}

export function dropComments(order) {
  remember(`comments ${order}`);
  document.querySelectorAll(".comment").forEach((box) => box.remove());
  count();
}

function count() {
  const form = document.getElementById("message");
  const number = form ? pendingComments(form.dataset.order).length : 0;
  form?.querySelectorAll(".count").forEach((label) => (label.textContent = number ? ` (${number} comment${number > 1 ? "s" : ""})` : ""));
}

function save(box, text) {
  const { order } = review().dataset;
  const own = comments.get(box);
  const all = pendingComments(order).filter(({ place, quote }) => place !== own.place || quote !== own.quote);
  if (text.trim()) all.push({ ...own, text });
  remember(`comments ${order}`, all.length ? all : undefined);
  count();
}

function about(row) {
  const { path } = row.closest("[data-path]").dataset;
  const place = row.dataset.new ? `${path}:${row.dataset.new}` : `${path}:${row.dataset.old} (a removed line)`;
  const line = row.dataset.new ? `[data-new="${row.dataset.new}"]` : `.del[data-old="${row.dataset.old}"]`;
  return { path, line, place, quote: row.firstElementChild.textContent.trim().slice(0, 200), text: "" };
}

function boxFor(comment) {
  const box = document.getElementById("comment").content.firstElementChild.cloneNode(true);
  const text = box.querySelector("textarea");
  text.placeholder = text.ariaLabel = `Comment on ${comment.place}`;
  text.value = comment.text;
  comments.set(box, comment);
  return box;
}

function open(row) {
  if (!row.nextElementSibling?.matches(".comment")) row.after(boxFor(about(row)));
  row.nextElementSibling.querySelector("textarea").focus();
}

function close(box, keep) {
  box.closest(".lines")?.focus({ preventScroll: true });
  if (keep && box.querySelector("textarea").value.trim()) return;
  save(box, "");
  box.remove();
}

// A comment whose line has changed, or is not in this view, is listed above the files.
function restore() {
  for (const comment of pendingComments(shown.dataset.order)) {
    const row = shown.querySelector(`[data-path="${CSS.escape(comment.path)}"] ${comment.line}`);
    const box = boxFor(comment);
    if (row && about(row).quote === comment.quote) {
      row.after(box);
    } else {
      box.firstElementChild.textContent = `On ${comment.place}: ${comment.quote}`;
      document.getElementById("stray").append(box);
    }
  }
}

onEachRefresh(() => {
  if (review() !== shown && (shown = review())) restore();
  count();
});

document.addEventListener("input", ({ target }) => target.matches(".comment textarea") && save(target.parentElement, target.value));

document.addEventListener("click", ({ target }) => {
  // The code has an element of its own, so a click on the row itself is on its numbers.
  if (target.matches("[data-comments] :is(.add, .del, .same)")) open(target);
  if (target.matches("[data-keep], [data-discard]")) close(target.closest(".comment"), target.matches("[data-keep]"));
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Escape" && target.closest(".comment")) return close(target.closest(".comment"), true);
  if (!target.matches("[data-comments] .lines")) return;
  const picked = target.querySelector(".picked");
  const rows = [...target.querySelectorAll(".add, .del, .same")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (step && rows.length) {
    const row = rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(picked) + step))];
    picked?.classList.remove("picked");
    row.classList.add("picked");
    row.scrollIntoView({ block: "nearest" });
    event.preventDefault();
  } else if (key === "Enter" && picked) {
    open(picked);
    event.preventDefault();
  }
});
