@import dev.noodle.files.Plurals
@import dev.noodle.files.Durations
@import dev.noodle.protocol.ProtocolFiles
@param Templates.Frame frame
@param OrderPages.OrderModel model
!{var order = model.order(); var tab = model.tab();}
@template.layout(frame = frame, content = @`
  <header id="heading" class="heading">
    <p class="crumbs"><a href="/">Board</a> / ${order.id()}</p>
    <h1>@template.words(DisplayFormats.clip(order.assignment().title(), 400))</h1>
    <div class="facts">
      <span id="state" class="tag ${DisplayFormats.tone(model.state())}">${model.state()}</span>
      <span>${DisplayFormats.facts(Plurals.of(order.history().runs().size() + order.running().size(), "session"), order.history().runs().isEmpty() ? "" : Durations.format(model.worked()), DisplayFormats.cost(order.history().spent()))} · made @template.when(order.assignment().created())</span>
      @if(order.assignment().plan() != null)<a href="${PageLinks.plan(order.assignment().plan().name())}">plan ${order.assignment().plan().name()}</a>@endif
    </div>
  </header>
  <div id="order" class="columns slim">
    <div>
      @if(model.view() != null && !model.state().equals("landed"))@template.decision(model)@endif
      <nav id="tabs" class="tabs" aria-label="Parts of the order">
        @for(String name : OrderPages.TABS)
          <a href="${model.link("?tab=" + name)}" aria-current="${name.equals(tab) ? "page" : "false"}">${name}@if(name.equals("changes") && order.work().fileCount() > 0 && !model.state().equals("landed")) <span>${order.work().fileCount()}</span>@endif</a>
        @endfor
      </nav>
      @if(model.kept())
        <div id="pinned" data-pin="${model.pin()}"></div>
      @elseif(model.feed() != null)
        !{var feed = model.feed();}
        <div id="pinned" data-pin="${model.pin()}" class="card">
          <div class="bar">
            <code>${feed.session()}</code><span class="gap"></span>
            <a href="${feed.link("?tab=activity&", 0)}">From the start</a>
            <a href="${feed.link("/log?", 0)}">Raw log</a>
            <a href="${feed.link("/log?stream=errors&", 0)}">Errors</a>
          </div>
          <div class="feed" role="log" tabindex="0" aria-label="What the agent said and did" data-follow="${feed.following() ? "yes" : null}">@template.feed(feed)</div>
        </div>
      @elseif(model.diff() != null)
        <div id="pinned" data-pin="${model.pin()}" data-comments="${order.ending() == null ? "yes" : null}">
          @if(!model.lastWords().isBlank())
            <blockquote class="card prose small said" tabindex="0" aria-label="What the agent said">${SafeHtml.of(model.lastWords(), SafeHtml.Targets.NONE)}</blockquote>
          @endif
          <div class="bar">
            <span>${Plurals.of(model.diff().files().size(), "file")} <span class="plus">+${model.diff().added()}</span> <span class="minus">−${model.diff().removed()}</span></span>
            <span class="gap"></span><a href="${model.link("/patch")}">Raw patch</a>
          </div>
          @template.diff(model.diff())
          <template id="comment">
            <div class="comment">
              <textarea form="message" rows="2"></textarea>
              <div class="buttons">
                <button type="button" class="primary" data-send>Send to the agent</button>
                <button type="button" data-discard>Discard</button>
                <span class="hint">All your comments go together.</span>
              </div>
            </div>
          </template>
        </div>
      @elseif(tab.equals("changes"))
        <p class="empty">No changes yet. They show here when a session ends.</p>
      @elseif(tab.equals("activity"))
        <p class="empty">${order.history().runs().isEmpty() ? "No session has started yet." : "This log is gone: old ones are pruned. The protocol keeps the record."}</p>
      @elseif(tab.equals("protocol"))
        <div id="protocol" class="card">
          <nav class="bar files" aria-label="Protocol files">
            @for(String name : ProtocolFiles.FILES)
              <a href="${model.link("?tab=protocol&file=" + name)}" aria-current="${name.equals(model.file()) ? "page" : "false"}">${name}</a>
            @endfor
          </nav>
          <article class="prose">@if(model.protocol() != null)${model.protocol()}@else<p>The protocol files are written when the first session starts.</p>@endif</article>
        </div>
      @else
        @template.gates(order.history())
      @endif
    </div>
    <aside>
      <h2>Timeline</h2>
      <ol class="timeline">
        @for(var step : model.steps())
          <li class="${step.tone()}">
            @if(step.link().isEmpty())<b>${step.title()}</b>@else<a href="${step.link()}" aria-current="${step.current() ? "true" : "false"}">${step.title()}</a>@endif
            @if(step.at() != null)@template.when(step.at(), step.tone().equals("busy") ? "for" : "ago")@endif
            @if(!step.facts().isEmpty())<p class="facts">${step.facts()}</p>@endif
            @if(!step.words().isEmpty())<p class="reason">${DisplayFormats.clip(step.words(), 280)}</p>@endif
          </li>
        @endfor
      </ol>
    </aside>
  </div>
`)
