@import dev.noodle.control.ControlAction.OnOrder
@import dev.noodle.brain.todos.Todo
@param Templates.Frame frame
@param TodoPage model
!{var todo = model.todo();}
@template.layout(frame = frame, content = @`
  <div class="narrow">
    <header class="heading">
      <p class="crumbs"><a href="/">Board</a> / todo ${todo.id()}</p>
      <h1>@template.words(todo.title())</h1>
      <div class="facts">
        <span class="tag ${DisplayFormats.tone(model.state())}">${model.state()}</span>
        @for(var tag : todo.tags())<code>#${tag}</code>@endfor
        @for(var other : todo.dependsOn())<a href="${PageLinks.todo(other)}">depends on #${other}</a>@endfor
        @if(todo.plan() != null)<a href="${PageLinks.plan(todo.plan())}">plan ${todo.plan()}</a>@endif
      </div>
    </header>
    <div class="card decision">
      <p class="reason">@template.words(model.reason())</p>
      @if(!todo.done())
        <div class="buttons">
          @if(todo.hasTag(Todo.HOLD) || todo.hasTag(Todo.FAILED) || todo.hasTag(Todo.BLOCKED))
            @template.act(action = OnOrder.RETRY, label = todo.hasTag(Todo.HOLD) ? "Release" : "Retry", order = todo.id(), look = "primary")
          @else
            @if(model.startable())@template.act(action = OnOrder.RUN, label = "Start", order = todo.id(), look = "primary")@endif
            @template.act(action = OnOrder.CANCEL, label = "Put on hold", order = todo.id())
          @endif
        </div>
      @endif
    </div>
    @if(!todo.details().isBlank())<article class="card prose">${model.details()}</article>@endif
  </div>
`)
