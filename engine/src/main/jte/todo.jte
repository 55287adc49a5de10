@import dev.noodle.control.ControlAction.OnOrder
@import dev.noodle.brain.todos.Todo
@param Templates.Frame frame
@param TodoPage model
!{var todo = model.todo(); var held = todo.hasTag(Todo.HOLD);}
@template.layout(frame = frame, content = @`
  <div class="narrow">
    <header class="heading">
      <p class="crumbs"><a href="/todos">Todos</a> / @if(!todo.section().isEmpty())<bdi>${todo.section()}</bdi> / @endif${todo.id()}</p>
      <h1 dir="auto">@template.words(todo.title())</h1>
      <div class="facts">
        <span id="state" class="tag ${DisplayFormats.tone(model.state())}">${model.state()}</span>
        @for(var tag : todo.tags())<a class="chip" href="/todos?tag=${PageLinks.encode(tag)}">#${tag}</a>@endfor
        @for(var other : todo.dependsOn())<a href="${PageLinks.todo(other)}">depends on #${other}</a>@endfor
        @if(todo.plan() != null)<a href="${PageLinks.plan(todo.plan())}">plan ${todo.plan()}</a>@endif
        @if(!model.order().isEmpty())<a href="${model.order()}">its order</a>@endif
      </div>
    </header>
    <div id="standing" class="card decision">
      <p class="reason">@template.words(model.reason())</p>
      <div class="buttons">
        @if(!todo.done())
          @if(!held && (todo.hasTag(Todo.FAILED) || todo.hasTag(Todo.BLOCKED)))
            @template.act(action = OnOrder.RETRY, label = "Retry", order = todo.id(), look = "primary", say = "It is tried again.")
          @elseif(!held && model.startable())
            @template.act(action = OnOrder.RUN, label = "Start", order = todo.id(), look = "primary", say = "It starts as soon as it may.")
          @endif
          <div id="hold">@template.hold(todo.id(), held, held ? "primary" : "plain", model.state().equals("running"))</div>
        @endif
        <span class="gap"></span>
        <form id="remove" hx-post="/api/control" data-then="/todos" data-confirm="Remove todo ${todo.id()} from the backlog?">
          <input type="hidden" name="todo" value="${todo.id()}">
          <button class="danger" name="action" value="todo-remove">Remove</button>
        </form>
      </div>
    </div>
    @if(!todo.details().isBlank())<section id="details"><article class="card prose">${model.details()}</article></section>@endif
    <section id="edit">
      <h2><label for="editor">Edit its title, tags and details</label></h2>
      <form id="pinned" data-pin="${model.pin()}" class="card editor" hx-post="/api/control" data-then="${PageLinks.todoEditor(todo.id())}">
        <input type="hidden" name="action" value="todo-edit">
        <input type="hidden" name="todo" value="${todo.id()}">
        <input type="hidden" name="value" value="${todo.draft()}">
        <textarea id="editor" name="prompt" required dir="auto" data-draft="todo ${todo.id()}">${todo.draft()}</textarea>
        <div class="buttons"><button class="primary">Save</button><span class="hint">The first line is the title, with its #tags.</span></div>
      </form>
    </section>
    @if(!todo.done())
      <section id="move">
        <h2>Move it</h2>
        <div class="filters">
          <form class="buttons" hx-post="/api/control">
            <input type="hidden" name="action" value="todo-move">
            <input type="hidden" name="todo" value="${todo.id()}">
            <button name="value" value="first">To the top</button>
            <button name="value" value="last">To the end</button>
          </form>
          <form class="search" hx-post="/api/control">
            <input type="hidden" name="action" value="todo-move">
            <input type="hidden" name="todo" value="${todo.id()}">
            <input id="section" name="section" required list="sections" dir="auto" aria-label="A section, old or new" placeholder="A section, old or new">
            <datalist id="sections">@for(var name : model.sections())<option value="${name}"></option>@endfor</datalist>
            <button>Move there</button>
          </form>
        </div>
      </section>
    @endif
  </div>
`)
