@import dev.noodle.control.ControlAction.OnLoop
@import dev.noodle.files.Excerpts
@param Templates.Frame frame
@param gg.jte.Content content
!{var status = frame.status(); var paused = status.loopState().equals("paused"); var needs = frame.needs().size(); var state = status.running() ? status.loopState() : "stopped";}
<!doctype html>
<html lang="en" data-project="${frame.storageKey()}">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="color-scheme" content="light dark">
  <meta name="htmx-config" content='{"allowEval":false,"allowScriptTags":false,"includeIndicatorStyles":false,"historyEnabled":false,"defaultSwapStyle":"none","defaultSettleDelay":0}'>
  <title>${needs > 0 ? "(" + needs + ") " : ""}${Excerpts.clipped(frame.title(), 80)} · ${frame.project()}</title>
  <link rel="icon" href="/static/icon.svg">
  @for(String sheet : java.util.List.of("base", "pages", "review"))
    <link rel="stylesheet" href="/static/${sheet}.css">
  @endfor
  <script defer src="/static/htmx.js"></script>
  @for(String script : java.util.List.of("live", "forms", "feed", "diff", "comments", "keys", "notify"))
    <script type="module" src="/static/${script}.js"></script>
  @endfor
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<div id="offline" role="alert" hidden><b>Noodle is not running.</b> This is how things last stood. The page reconnects by itself after <code>noodle start</code> or <code>noodle ui</code>.</div>
<div id="app">
  <header class="top">
    <a class="brand" href="/"><img src="/static/icon.svg" alt="Noodle" width="26" height="26"><span>${frame.project()}</span></a>
    <nav aria-label="Sections">
      @for(String name : java.util.List.of("Board", "Todos", "Plans", "Brain", "Skills", "History"))
        !{var section = name.toLowerCase(java.util.Locale.ROOT);}
        <a href="/${section.equals("board") ? "" : section}" data-go="${section.equals("brain") ? "n" : section.substring(0, 1)}" aria-current="${section.equals(frame.section()) ? "page" : "false"}">${name}@if(section.equals("board") && needs > 0)<span class="badge" title="Waiting for you">${needs}</span>@endif</a>
      @endfor
    </nav>
    <div class="switches">
      @if(!frame.others().isEmpty())
        <button id="other-projects" class="menu" data-opens="projects" aria-haspopup="dialog">Projects</button>
      @endif
      <span id="loop-state" class="state ${DisplayFormats.tone(state)}">${state}</span>
      @if(status.running())
        <button id="mode" class="menu" data-opens="modes" aria-haspopup="dialog" title="Change the mode">${status.mode()}</button>
        @template.act(action = paused ? OnLoop.RESUME : OnLoop.PAUSE, label = paused ? "Resume" : "Pause", look = paused ? "primary" : "plain")
      @endif
      <button id="help" data-opens="shortcuts" data-key="?" aria-haspopup="dialog" aria-label="Keyboard shortcuts" title="Keyboard shortcuts">?</button>
    </div>
  </header>
  <main id="main" tabindex="-1">
    @if(!status.running())
      <p id="stopped" class="notice calm"><b>The loop is stopped.</b> You can read and edit the backlog. What you decide about an order applies after <code>noodle start</code>.</p>
    @elseif(paused)
      <p id="paused" class="notice ask">@template.words(DisplayFormats.forPage(status.summary()))</p>
    @endif
    ${content}
  </main>
  @template.modes(frame)
  @template.projects(frame)
  <ul id="waiting" hidden>
    @for(var need : frame.needs().subList(0, Math.min(100, needs)))
      <li data-need="${need.kind()} ${need.id()}" data-page="${need.page()}" data-text="${need.label()}: ${Excerpts.clipped(need.title(), 120)}"></li>
    @endfor
  </ul>
</div>
@template.shortcuts()
<div id="toast" role="status"></div>
</body>
</html>
