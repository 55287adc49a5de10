// htmx posts each form to /api/control. This shows the answer, and keeps what was typed unless it was taken.
import { refresh, unsent } from "./live.js";

const toast = document.getElementById("toast");
let fading;

function say(message, ok) {
  toast.textContent = message;
  toast.className = ok ? "good" : "bad";
  clearTimeout(fading);
  fading = setTimeout(() => (toast.textContent = ""), ok ? 5000 : 15000);
}

function answer(xhr) {
  try {
    return JSON.parse(xhr.responseText);
  } catch {
    return { ok: false, message: "Noodle did not answer. What you typed is still here." };
  }
}

document.addEventListener("htmx:beforeRequest", (event) => {
  const form = event.target;
  if (!form.matches("form")) return;
  const approves = ["accept", "plan-approve"].includes(form.elements.action.value);
  if (approves && form.closest("#decision") && unsent().length) {
    if (!confirm("What you have typed is not sent. Go on without it?")) return event.preventDefault();
    unsent().forEach((box) => (box.value = ""));
  }
  form.setAttribute("aria-busy", "true");
  // The form may have left the page by the time the answer comes, and htmx's events with it.
  event.detail.xhr.addEventListener("loadend", ({ target }) => finish(form, answer(target)));
});

function finish(form, { ok, queued, message }) {
  form.removeAttribute("aria-busy");
  if (ok) [...form.elements].filter((field) => field.matches("textarea")).forEach((box) => (box.value = ""));
  if (ok && !queued && form.dataset.then) return location.assign(form.dataset.then);
  say(ok && !queued ? (form.dataset.say ?? message) : message, ok);
  refresh();
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target.matches("textarea")) {
    event.preventDefault();
    event.target.form?.requestSubmit();
  }
});

toast.addEventListener("click", () => (toast.textContent = ""));
addEventListener("beforeunload", (event) => unsent().length && event.preventDefault());
