@param Templates.Frame frame
@param BrainPages.NoteModel model
@template.layout(frame = frame, content = @`
  <div id="pinned" data-pin="${model.pin()}">
    <header class="heading"><p class="crumbs"><a href="/brain">Brain</a> / ${model.path()}</p><h1 class="unseen">${model.title()}</h1></header>
    <div class="columns">
      <article class="card prose">${model.body()}</article>
      <aside>
        @template.search("")
        @if(!model.plan().isEmpty())<section><a class="button primary wide" href="${PageLinks.plan(model.plan())}">Open as a plan</a></section>@endif
        @if(!model.fields().isEmpty())
          <section>
            <h2>Properties</h2>
            <dl class="card fields">@for(var field : model.fields().entrySet())<dt>${field.getKey()}</dt><dd>${field.getValue()}</dd>@endfor</dl>
          </section>
        @endif
        <section id="backlinks">
          <h2>Linked from</h2>
          @if(model.backlinks().isEmpty())
            <p class="empty">No other note links here.</p>
          @else
            <ul class="card rows tight">@for(var entry : model.backlinks())<li><a class="what" href="${entry.link()}" title="${entry.path()}">${entry.title()}</a></li>@endfor</ul>
          @endif
        </section>
      </aside>
    </div>
  </div>
`)
