@import dev.noodle.config.Mode
@import dev.noodle.control.ControlAction.OnLoop
@param Templates.Frame frame
!{var reviews = frame.reviews(); var landing = reviews == 0 ? null : (reviews == 1 ? "1 order that waits" : reviews + " orders that wait") + " for review will land unread, unless the work needs a person in every mode.";}
<dialog id="modes" aria-labelledby="modes-title">
  <form method="dialog" class="bar"><h2 id="modes-title">Mode</h2><span class="gap"></span><button class="small" autofocus>Close</button></form>
  <form class="choices" hx-post="/api/control">
    <input type="hidden" name="action" value="${OnLoop.MODE.word()}">
    @for(Mode mode : java.util.List.of(Mode.MANUAL, Mode.SUPERVISED, Mode.AUTO))
      !{var current = mode.word().equals(frame.status().mode()); var warning = mode == Mode.AUTO && !current ? landing : null;}
      <button name="value" value="${mode.word()}" aria-current="${current ? "true" : "false"}" data-confirm="${warning == null ? null : warning + " Switch to auto?"}" data-say="The mode is ${mode.word()} until the loop stops.">
        <b>${mode.word()}@if(current) <span class="tag calm">now</span>@endif</b>
        <span>${mode == Mode.AUTO ? "Work starts by itself, and lands when its gates pass." : mode == Mode.SUPERVISED ? "Work starts by itself, and lands when you accept it." : "You start each order, and you accept it."}</span>
        @if(warning != null)<span class="minus">${warning}</span>@endif
      </button>
    @endfor
  </form>
  <p class="hint">Your choice lasts until the loop stops. To keep it, set <code>mode</code> in <code>.noodle.toml</code>.</p>
</dialog>
