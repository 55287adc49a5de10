@import dev.noodle.agents.Transcript.Entry.Kind
@import dev.noodle.files.Excerpts
@param TranscriptView model
@if(model.skipped())<p class="skipped">Earlier lines are left out here.</p>@endif
@for(var entry : model.entries())
  @if(entry.kind() == Kind.MESSAGE && model.markdown())
    <div class="prose">${SafeHtml.of(entry.text(), SafeHtml.Targets.NONE)}</div>
  @elseif(entry.kind() == Kind.TOOL_CALL)
    !{var call = entry.text().split("\\s", 2);}
    <p class="call"><b>${call[0]}</b> ${call.length == 2 ? Excerpts.clipped(call[1], 600) : ""}</p>
  @elseif(entry.kind() == Kind.TOOL_RESULT)
    @if(!entry.text().isBlank())
      <details class="result"><summary>${Excerpts.clipped(entry.text().strip().lines().findFirst().orElse(""), 200)}</summary><pre>${entry.text()}</pre></details>
    @endif
  @else
    <pre class="${entry.kind() == Kind.ERROR ? "error" : "printed"}">${entry.text()}</pre>
  @endif
@endfor
@if(model.page().ended())
  <p class="skipped">The session has ended.</p>
@elseif(model.following())
  <p class="state busy" hx-get="${model.link("/feed?", model.page().next())}" hx-trigger="changed from:body" hx-swap="outerHTML">working</p>
@elseif(model.page().more())
  <a class="button" href="${model.link("?tab=activity&", model.page().next())}">Read on</a>
@else
  <a class="button" href="${model.owner()}?tab=activity">Follow it live</a>
@endif
