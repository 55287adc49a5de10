@param Templates.Frame frame
@param BrainPages.Index model
@template.layout(frame = frame, content = @`
  <div id="pinned" data-pin="${model.pin()}" class="narrow">
    <header class="heading"><h1>Brain</h1></header>
    @template.search(model.query())
    @for(var warning : model.warnings())<p class="notice ask">${warning}</p>@endfor
    @if(model.groups().isEmpty())
      <p class="empty">There are no notes yet. Markdown files in <code>${model.folder()}/</code> show here, with their [[wikilinks]].</p>
    @endif
    @for(var group : model.groups().entrySet())
      <section>
        <h2>${model.query().isEmpty() ? (group.getKey().isEmpty() ? "Notes" : group.getKey()) : "Results"} <span>${group.getValue().size()}</span></h2>
        @if(group.getValue().isEmpty())
          <p class="empty">No note has any of these words.</p>
        @else
          <ul class="card rows tight">
            @for(var entry : group.getValue())
              <li>
                <div class="what"><a href="${entry.link()}">@template.words(entry.title())</a>@if(!entry.excerpt().isEmpty())<p class="reason" dir="auto">@for(int i = 0; i < entry.excerpt().size(); i++)@if(i % 2 == 1)<mark>${entry.excerpt().get(i)}</mark>@else${entry.excerpt().get(i)}@endif@endfor</p>@endif</div>
                <span class="why">${entry.path()}</span>
              </li>
            @endfor
          </ul>
        @endif
      </section>
    @endfor
  </div>
`)
