@import dev.noodle.control.ControlAction.OnOrder
@import dev.noodle.files.Excerpts
@import dev.noodle.files.Plurals
@import dev.noodle.status.Needs
@param Templates.Frame frame
@param BoardPage model
!{var status = frame.status();}
@template.layout(frame = frame, content = @`
  <div id="lead" class="lead">
    <h1>The last 24 hours</h1>
    <form class="search" role="search" action="/todos">
      <input type="search" name="q" dir="auto" data-key="/" aria-label="Find a todo" placeholder="Find a todo">
      <a class="button" href="#new-todo">Add a todo</a>
    </form>
  </div>
  <div id="figures" class="figures">
    <a href="#needs" class="${model.needs().size() > 0 ? "ask" : "calm"}"><b>${model.needs().size()}</b> ${model.needs().size() == 1 ? "needs" : "need"} you</a>
    <a href="#running"><b>${model.running().size()}</b> running@if(model.queued().size() > 0), ${model.queued().size()} in line@endif</a>
    <a href="#landed"><b>${model.landed().size()}</b> landed@if(model.night().reverted() > 0), ${model.night().reverted()} reverted@endif</a>
    <a id="spent" href="/history">
      <b>${DisplayFormats.amount(model.night().spent())}</b> spent. Today: ${DisplayFormats.against(status.today(), model.dayCap())}
    </a>
  </div>
  <div id="notices">
    @for(var pause : status.providers())
      @if(pause.until() != null)
        <p class="notice ask">@template.words(pause.reason()) It is tried again @template.when(pause.until()).</p>
      @endif
    @endfor
    @for(var warning : model.warnings().subList(0, Math.min(3, model.warnings().size())))
      <p class="notice ask">@template.words(Excerpts.clipped(DisplayFormats.forPage(warning), 1000))</p>
    @endfor
    @if(model.warnings().size() > 3)
      <details id="warnings">
        <summary>${Plurals.of(model.warnings().size() - 3, "more warning")}</summary>
        @for(var warning : model.warnings().subList(3, model.warnings().size()))
          <p class="notice ask">@template.words(Excerpts.clipped(DisplayFormats.forPage(warning), 1000))</p>
        @endfor
      </details>
    @endif
  </div>
  <div id="board" class="columns">
    <div>
      <section id="needs">
        <div class="titled"><h2>Needs you</h2><button id="notify" class="small" aria-pressed="false" title="Show a notification when something waits and you are looking elsewhere">Notify me</button></div>
        @if(model.needs().size() == 0)
          <p class="empty">Nothing waits for you. Reviews, questions and plans to approve come here first.</p>
        @else
          <ul class="card rows">
            @for(var need : model.needs().items())
              @template.need(need, model.orders().get(need.id()))
            @endfor
          </ul>
          @template.more(model.needs())
        @endif
      </section>
      <section id="running">
        <div class="titled"><h2>Running</h2>@if(model.scheduler())<a href="${SchedulerPage.ADDRESS}">The scheduling agent</a>@endif</div>
        @if(model.running().size() == 0)
          <p class="empty">
            @if(model.blank())No todo is open. Add one on this page, or save a line in <code>${model.todosFile()}</code>.@else No agent is at work.@endif
          </p>
        @else
          <ul class="card rows">
            @for(var order : model.running().items())
              <li id="order-${order.id()}">
                <div class="what">
                  <h3><a href="${PageLinks.order(order)}">@template.words(Excerpts.clipped(order.title(), 200))</a></h3>
                  <p class="activity">${order.reason()}</p>
                  <div class="facts">
                    <span>${DisplayFormats.facts(order.id(), DisplayFormats.cost(order.spent()), DisplayFormats.soFar(order.stages()), order.attempts() > 0 ? "attempt " + (order.attempts() + 1) : "")}</span>
                    @template.stages(order.stages())
                  </div>
                </div>
                @if(order.created() != null)<span class="side" title="Since the order was made">@template.when(order.created(), "for")</span>@endif
              </li>
            @endfor
          </ul>
          @template.more(model.running())
        @endif
      </section>
      @if(model.queued().size() > 0)
        <section id="queued">
          <h2>In line <span>${model.queued().size()}</span></h2>
          <ul class="card rows tight">
            @for(int i = 0; i < model.queued().items().size(); i++)
              !{var order = model.queued().items().get(i);}
              @if(!Needs.unstarted(order) && !model.whyQueued(i).isEmpty())<li class="shared">@template.words(Excerpts.clipped(model.whyQueued(i), 300))</li>@endif
              <li id="order-${order.id()}">
                <span class="number">${order.todo() == null ? "" : order.todo()}</span>
                <a class="what" href="${PageLinks.order(order)}">@template.words(Excerpts.clipped(order.title(), 200))</a>
                @if(Needs.unstarted(order))
                  @template.act(action = OnOrder.RUN, label = "Start", order = order.id(), look = "small", say = "It starts as soon as it may.")
                @endif
              </li>
            @endfor
          </ul>
          @template.more(model.queued())
        </section>
      @endif
      @if(model.held().size() > 0)
        <section id="held">
          <h2>Held <span>${model.held().size()}</span></h2>
          <ul class="card rows tight">
            @for(var todo : model.held().items())
              <li id="todo-${todo.id()}">
                <span class="number">${todo.id()}</span>
                <a class="what" href="${PageLinks.todo(todo.id())}">@template.words(Excerpts.clipped(todo.title(), 200))</a>
                @if(model.onHold().contains(todo.id()))
                  <span class="why">has #hold</span>
                  @template.hold(todo.id(), true)
                @else
                  <span class="why">@template.words(Excerpts.clipped(todo.reason(), 300))</span>
                @endif
              </li>
            @endfor
          </ul>
          @template.more(model.held())
        </section>
      @endif
    </div>
    <aside>
      <section id="add">
        <h2><label for="new-todo">Add a todo</label></h2>
        <form class="card compose" hx-post="/api/control">
          <input type="hidden" name="action" value="add-todo">
          <textarea id="new-todo" name="prompt" rows="3" required dir="auto" data-key="c" data-draft="new todo" placeholder="What should be done? More lines are its details."></textarea>
          <div class="buttons"><span class="hint"><code>#needs_plan</code> plans it first</span><button class="primary">Add</button></div>
        </form>
      </section>
      <section id="landed">
        <h2>Landed on ${model.base()}</h2>
        @if(model.landed().size() == 0)
          <p class="empty">Nothing in the last 24 hours. Earlier work is in the <a href="/history">history</a>.</p>
        @else
          <ul class="card rows tight">
            @for(var landing : model.landed().items())
              <li>
                @if(landing.revert() == null)<span class="tick" aria-hidden="true"></span>@else<span class="tag ask">reverted</span>@endif
                <div class="what">
                  <a href="${PageLinks.order(landing.order().id())}">@template.words(DisplayFormats.title(landing.order()))</a>
                  <div class="facts"><span>${DisplayFormats.facts(landing.order().id(), DisplayFormats.cost(landing.order().history().spent()))} · @template.when(landing.at())</span>@template.findings(dev.noodle.status.OrderViews.of(landing.order()).findings())</div>
                </div>
              </li>
            @endfor
          </ul>
          @template.more(model.landed())
        @endif
      </section>
    </aside>
  </div>
`)
