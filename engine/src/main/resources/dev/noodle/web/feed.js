// A session's feed follows its end.

const MAX_ENTRIES = 1500;

// Which tab opens first depends on the order's state, and must not change under the reader when that does.
const tab = document.querySelector("#tabs [aria-current=page]");
if (tab && !new URLSearchParams(location.search).has("tab")) history.replaceState(null, "", tab.href + location.hash);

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
