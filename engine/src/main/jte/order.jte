@import dev.noodle.files.Durations
@import dev.noodle.files.Excerpts
@import dev.noodle.files.Plurals
@import dev.noodle.protocol.ProtocolFileWriter
@param Templates.Frame frame
@param OrderModel model
!{var order = model.order(); var tab = model.tab(); var todo = order.assignment().todo(); var landed = model.state().equals("landed"); var files = model.fileCount(); var shown = model.changes().revert().isPresent() ? "reverted" : model.state(); var wide = tab.equals("changes");}
@template.layout(frame = frame, content = @`
  <header id="heading" class="heading">
    <p class="crumbs"><a href="/">Board</a> / ${order.id()}</p>
    <h1 dir="auto">@template.words(DisplayFormats.title(order))</h1>
    <div class="facts">
      <span id="state" class="tag ${DisplayFormats.tone(shown)}">${shown}</span>
      <span>${DisplayFormats.facts(Plurals.of(order.history().runs().size() + order.running().size(), "session"), order.history().runs().isEmpty() ? "" : Durations.format(model.worked()), DisplayFormats.cost(order.history().spent()), model.view() == null ? "" : DisplayFormats.soFar(model.view().stages()))} · started @template.when(order.assignment().created())</span>
      @if(todo != null && !shown.equals("landed"))<a href="${PageLinks.todoEditor(todo.id())}">todo ${todo.id()}</a>@endif
      @if(order.assignment().plan() != null)<a href="${PageLinks.plan(order.assignment().plan().name())}">plan ${order.assignment().plan().name()}</a>@endif
      @if(model.changes().landing().isPresent())
        !{var commit = model.changes().landing().get().commit().id();}
        <button id="commit" class="copy" data-copy="${commit}" title="Copy the commit">commit <code>${Excerpts.commit(commit)}</code></button>
      @elseif(!landed && order.begun())
        <button id="branch" class="copy" data-copy="${order.assignment().branch()}" title="Copy the branch">branch <code>${order.assignment().branch()}</code></button>
        @if(model.changes().worktree().isPresent())
          !{var worktree = model.changes().worktree().get();}
          <button id="worktree" class="copy" data-copy="${worktree.toString()}" title="Copy the whole path">worktree <code>${frame.root().relativize(worktree).toString()}</code></button>
        @endif
      @endif
    </div>
  </header>
  @if(!model.inReview() && model.next() != null)
    <p id="onward" class="onward"><a id="next" data-key="n" href="${PageLinks.order(model.next())}?tab=changes">Next review: @template.words(Excerpts.clipped(model.next().title(), 100)) →</a></p>
  @endif
  @if(!model.queued().isEmpty())
    <p id="pending" class="notice busy">Your decision (${model.queued()}) is saved, and applies when the loop starts.</p>
  @endif
  @if(model.changes().landing().isPresent())@template.undo(model, frame.status().warnings())@endif
  <div id="order" class="${wide ? "single" : "columns slim"}">
    <div>
      @if(model.view() != null && !landed && !model.inReview())@template.decision(model)@endif
      <div id="tabs" class="tabs">
        <nav aria-label="Parts of the order">
          @for(String name : OrderPages.TABS)
            <a href="${model.link("?tab=" + name)}" data-key="${OrderPages.TABS.indexOf(name) + 1}" aria-current="${name.equals(tab) ? "page" : "false"}">${name}@if(name.equals("changes") && files > 0) <span>${files}</span>@endif</a>
          @endfor
        </nav>
        @if(model.content() instanceof OrderModel.Changes changes)
          <div class="facts">@for(var gate : changes.brief().gates())<span class="state ${gate.passed() ? "good" : "bad"} gate-state">${gate.name()} ${order.history().flaky(gate) ? "is flaky" : gate.passed() ? "passed" : "failed"}</span>@endfor</div>
        @endif
      </div>
      @if(model.content() instanceof OrderModel.Changes changes)
        @template.changes(model, changes)
      @elseif(model.content() instanceof OrderModel.Activity activity)
        @if(model.pin().isEmpty())
          <p class="empty">${order.history().runs().isEmpty() ? "No session has started yet." : "This log is gone: old ones are pruned. The protocol keeps the record."}</p>
        @else
          @template.session(model.pin(), activity.feed())
        @endif
      @elseif(model.content() instanceof OrderModel.Protocol protocol)
        <div id="protocol" class="card">
          <nav class="bar files" aria-label="Protocol files">
            @for(String name : ProtocolFileWriter.FILES)
              <a href="${model.link("?tab=protocol&file=" + name)}" aria-current="${name.equals(protocol.file()) ? "page" : "false"}">${name}</a>
            @endfor
          </nav>
          <article class="prose">@if(protocol.text() != null)${protocol.text()}@else<p>The protocol files are written when the first session starts.</p>@endif</article>
        </div>
      @else
        @template.gates(order.history())
      @endif
    </div>
    @if(!wide)
      <aside>
        <h2>Timeline</h2>
        <ol class="timeline">
          @for(var step : model.steps())
            <li class="${step.tone()}">
              @if(step.link().isEmpty())<b>${step.title()}</b>@else<a href="${step.link()}" aria-current="${step.current() ? "true" : "false"}">${step.title()}</a>@endif
              @if(step.at() != null)@template.when(step.at(), step.tone().equals("busy") ? "for" : "ago")@endif
              @if(!step.facts().isEmpty())<p class="facts">${step.facts()}</p>@endif
              @if(!step.words().isEmpty())<p class="reason" dir="auto">${Excerpts.clipped(step.words(), 280)}</p>@endif
            </li>
          @endfor
        </ol>
      </aside>
    @endif
  </div>
  @if(model.inReview())@template.decision(model)@endif
`)
