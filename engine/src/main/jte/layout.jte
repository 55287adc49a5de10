@import dev.noodle.control.ControlAction.OnLoop
@import dev.noodle.config.Mode
@param Templates.Frame frame
@param gg.jte.Content content
!{var paused = frame.status().loopState().equals("paused");}
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="color-scheme" content="light dark">
  <meta name="htmx-config" content='{"allowEval":false,"allowScriptTags":false,"includeIndicatorStyles":false,"historyEnabled":false,"defaultSwapStyle":"none","defaultSettleDelay":0}'>
  <title>${frame.needs() > 0 ? "(" + frame.needs() + ") " : ""}${DisplayFormats.clip(frame.title(), 80)} · ${frame.project()}</title>
  <link rel="icon" href="/static/icon.svg">
  <link rel="stylesheet" href="/static/base.css">
  <link rel="stylesheet" href="/static/pages.css">
  <script defer src="/static/htmx.js"></script>
  <script type="module" src="/static/live.js"></script>
  <script type="module" src="/static/forms.js"></script>
  <script type="module" src="/static/order.js"></script>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<div id="offline" role="alert" hidden><b>Noodle is not running.</b> This is how things last stood. The page reconnects by itself after <code>noodle start</code>.</div>
<div id="app">
  <header class="top">
    <a class="brand" href="/"><img src="/static/icon.svg" alt="Noodle" width="26" height="26"><span>${frame.project()}</span></a>
    <nav aria-label="Sections">
      @for(String name : java.util.List.of("Board", "Plans", "Brain", "Skills", "History"))
        !{var section = name.toLowerCase(java.util.Locale.ROOT);}
        <a href="/${section.equals("board") ? "" : section}" aria-current="${section.equals(frame.section()) ? "page" : "false"}">${name}@if(section.equals("board") && frame.needs() > 0)<span class="badge" title="Waiting for you">${frame.needs()}</span>@endif</a>
      @endfor
    </nav>
    <div class="switches">
      <span id="loop-state" class="state ${DisplayFormats.tone(frame.status().loopState())}">${frame.status().loopState()}</span>
      <form id="mode" hx-post="/api/control" hx-trigger="change" data-say="The mode is changed until the loop stops. To keep it, set mode in .noodle.toml.">
        <input type="hidden" name="action" value="${OnLoop.MODE.word()}">
        <select name="value" aria-label="Mode, until the loop stops" title="A mode chosen here lasts until the loop stops">
          @for(Mode mode : Mode.values())
            <option value="${mode.word()}" selected="${mode.word().equals(frame.status().mode())}">${mode.word()}</option>
          @endfor
        </select>
      </form>
      @template.act(action = paused ? OnLoop.RESUME : OnLoop.PAUSE, label = paused ? "Resume" : "Pause", look = paused ? "primary" : "plain")
    </div>
  </header>
  <main id="main">
    @if(paused)
      <p id="paused" class="notice ask">@template.words(frame.status().summary())</p>
    @endif
    ${content}
  </main>
</div>
<div id="toast" role="status"></div>
</body>
</html>
