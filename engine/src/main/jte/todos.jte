@import dev.noodle.files.Excerpts
@param Templates.Frame frame
@param BacklogPage model
@template.layout(frame = frame, content = @`
  <div class="narrow">
    <div class="lead"><h1>Todos</h1><span class="hint">${model.found()} in <code>${model.file()}</code></span></div>
    <form class="filters" role="search" action="/todos">
      <input id="find" type="search" name="q" value="${model.query()}" dir="auto" data-key="/" aria-label="Find a todo" placeholder="Find by title, details, tag or number">
      <nav class="segments" aria-label="Which todos">
        @for(String name : java.util.List.of("open", "done", "all"))<a href="${model.with("show", name)}" aria-current="${name.equals(model.show()) ? "page" : "false"}">${name}</a>@endfor
      </nav>
      <a class="button primary" href="/#new-todo">Add a todo</a>
    </form>
    <nav id="chips" class="tags" aria-label="Sections and tags">
      @if(model.sectionNames().size() > 1)
        @for(var name : model.sectionNames())<a class="chip" href="${model.with("section", name.equals(model.section()) ? "" : name)}" aria-current="${name.equals(model.section()) ? "true" : "false"}"><bdi>${name}</bdi></a>@endfor
      @endif
      @for(var tag : model.tags())<a class="chip" href="${model.with("tag", tag.equalsIgnoreCase(model.tag()) ? "" : tag)}" aria-current="${tag.equalsIgnoreCase(model.tag()) ? "true" : "false"}">#${tag}</a>@endfor
    </nav>
    @if(model.found() == 0)
      <p class="empty">@if(model.filtered())No match. <a href="/todos">Show every open todo</a>@else There is no ${model.show().equals("all") ? "" : model.show()} todo.@endif</p>
    @endif
    @for(var section : model.sections().entrySet())
      <section id="section-${PageLinks.encode(section.getKey())}">
        <h2>@template.words(section.getKey().isEmpty() ? "Todos" : section.getKey()) <span>${section.getValue().size()}</span></h2>
        <ul class="card rows tight backlog">
          @for(var row : section.getValue())
            !{var todo = row.todo();}
            <li id="todo-${todo.id()}" class="${todo.done() ? "done" : "open"}">
              <span class="number">${todo.id()}</span>
              <span class="what">
                <a href="${PageLinks.todo(todo.id())}">@template.words(Excerpts.clipped(todo.title(), 200))</a>
                @for(var tag : todo.tags())@if(!tag.equalsIgnoreCase(row.state().replace("on ", "")))<a class="chip" href="${model.with("tag", tag)}">#${tag}</a> @endif@endfor
              </span>
              @if(!row.state().equals("open"))<span class="tag ${DisplayFormats.tone(row.state())}">${row.state()}</span>@endif
              @if(!todo.done())
                <div class="buttons">
                  <form class="buttons" hx-post="/api/control">
                    <input type="hidden" name="action" value="todo-move">
                    <input type="hidden" name="todo" value="${todo.id()}">
                    @template.move(row.up(), "Move up", "↑")
                    @template.move(row.down(), "Move down", "↓")
                  </form>
                  @template.hold(todo.id(), row.state().equals("on hold"), "small", row.state().equals("running"))
                  <a class="button small" href="${PageLinks.todoEditor(todo.id())}#editor">Edit</a>
                </div>
              @endif
            </li>
          @endfor
        </ul>
      </section>
    @endfor
    @if(model.sections().values().stream().mapToInt(java.util.List::size).sum() < model.found())<a class="more" href="${model.with("whole", "1")}">Show all ${model.found()}</a>@endif
  </div>
`)
