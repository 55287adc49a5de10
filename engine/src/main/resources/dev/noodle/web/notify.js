// Tells a person who is looking elsewhere that something waits, if they have asked for that.
import { onEachRefresh } from "./live.js";
import { recall, remember } from "./store.js";
import { say } from "./forms.js";

const offered = "Notification" in window;
const wanted = () => offered && Notification.permission === "granted" && recall("notify", false);

function tell(body, page) {
  if (!wanted() || (!document.hidden && document.hasFocus())) return;
  const project = document.querySelector(".brand span").textContent;
  const notice = new Notification(`Noodle: ${project}`, { body, tag: project + body });
  notice.onclick = () => {
    focus();
    location.assign(page);
  };
}

// What has been seen is shared by all tabs, so each thing is told once.
function look() {
  const needs = [...document.querySelectorAll("#waiting li")].map((item) => item.dataset);
  const known = recall("needs", []);
  const fresh = needs.filter(({ need }) => !known.includes(need));
  remember("needs", needs.map(({ need }) => need));
  if (fresh.length === 1) tell(fresh[0].text, fresh[0].page);
  if (fresh.length > 1) tell([`${fresh.length} things need you`, ...fresh.slice(0, 3).map(({ text }) => text)].join("\n"), "/");
  const button = document.getElementById("notify");
  if (button) Object.assign(button, { hidden: !offered, ariaPressed: wanted() });
}

onEachRefresh(look);
document.addEventListener("offline", () => tell("Noodle has stopped.", "/"));

document.addEventListener("click", async ({ target }) => {
  if (!target.matches("#notify")) return;
  const on = !wanted();
  if (on && (await Notification.requestPermission()) !== "granted") {
    return say("The browser refuses notifications from this page. Allow them in its settings for the site.", false);
  }
  remember("notify", on);
  say(on ? "You are told when something waits, while a tab of this page is open." : "Notifications are off.", true);
  look();
});
