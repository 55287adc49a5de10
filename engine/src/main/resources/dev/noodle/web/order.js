// The order's page: comments on the lines of a diff, and a feed that follows its end.

const GUTTER = 92;
const MAX_ENTRIES = 1500;

// Which tab opens first depends on the order's state, and must not change under the reader when that does.
const tab = document.querySelector("#tabs [aria-current=page]");
if (tab && !new URLSearchParams(location.search).has("tab")) history.replaceState(null, "", tab.href);

function comment(row) {
  const form = document.getElementById("message");
  if (!form || !row.closest("[data-comments]") || row.matches(".hunk")) return;
  if (!row.nextElementSibling?.matches(".comment")) {
    const box = document.getElementById("comment").content.firstElementChild.cloneNode(true);
    const { path } = row.closest("[data-path]").dataset;
    const place = row.dataset.new ? `${path}:${row.dataset.new}` : `${path}:${row.dataset.old} (a removed line)`;
    const text = box.querySelector("textarea");
    text.name = `comment:${place}\n> ${row.textContent.trim().slice(0, 200)}`;
    text.placeholder = text.ariaLabel = `Comment on ${place}`;
    row.after(box);
  }
  row.nextElementSibling.querySelector("textarea").focus();
}

document.addEventListener("click", ({ target, clientX }) => {
  if (target.matches(".block > div:not(.comment)") && clientX - target.getBoundingClientRect().left < GUTTER) comment(target);
  if (target.matches("[data-send]")) document.getElementById("message")?.requestSubmit();
  if (target.matches("[data-discard]")) {
    target.closest(".lines").focus({ preventScroll: true });
    target.closest(".comment").remove();
  }
});

document.addEventListener("keydown", (event) => {
  if (!event.target.matches("[data-comments] .lines")) return;
  const picked = event.target.querySelector(".picked");
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    const rows = [...event.target.querySelectorAll(".add, .del, .same")];
    const row = rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(picked) + step))];
    picked?.classList.remove("picked");
    row.classList.add("picked");
    row.scrollIntoView({ block: "nearest" });
    event.preventDefault();
  } else if (event.key === "Enter" && picked) {
    comment(picked);
    event.preventDefault();
  }
});

// Someone who has scrolled up is reading, and is left where they are.
let reading;

function follow() {
  const feed = document.querySelector(".feed[data-follow]");
  if (!feed || feed === reading) return;
  while (feed.childElementCount > MAX_ENTRIES) feed.firstElementChild.remove();
  feed.scrollTop = feed.scrollHeight;
}

function notice() {
  const feed = document.querySelector(".feed[data-follow]");
  reading = feed && feed.scrollHeight - feed.scrollTop - feed.clientHeight > 40 ? feed : undefined;
}

// A change that comes while the feed is being fetched may be the last one, so it is passed on to the feed's new end.
let missed = false;
document.body.addEventListener("changed", () => (missed ||= !!document.querySelector(".feed .htmx-request")), true);
document.addEventListener("htmx:afterSettle", () => {
  if (!missed) return;
  missed = false;
  document.body.dispatchEvent(new Event("changed"));
});

document.addEventListener("htmx:beforeSwap", notice);
document.addEventListener("htmx:afterSettle", follow);
follow();
