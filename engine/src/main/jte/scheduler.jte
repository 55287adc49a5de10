@import dev.noodle.control.ControlAction.OnOrder
@param Templates.Frame frame
@param SchedulerPage model
@template.layout(frame = frame, content = @`
  <header class="heading">
    <p class="crumbs"><a href="/">Board</a> / schedule</p>
    <h1>The scheduling agent</h1>
    <div class="facts"><span>It reads the backlog, and decides which orders run.</span>@if(model.steerable())<a href="${PageLinks.skill(dev.noodle.schedule.Snapshot.SCHEDULER)}">its skill</a>@endif</div>
  </header>
  <div class="columns slim">
    <div>
      @if(model.steerable())
        <form id="steer" class="card decision" hx-post="/api/control" data-say="The scheduling agent runs again, with your message." data-then="${SchedulerPage.ADDRESS}">
          <input type="hidden" name="action" value="${OnOrder.STEER.word()}">
          <input type="hidden" name="order_id" value="${dev.noodle.schedule.Snapshot.SCHEDULER}">
          <textarea name="prompt" rows="1" required dir="auto" data-key="c" data-draft="scheduler" aria-label="Message to the scheduling agent" placeholder="What should it do first, or leave alone?"></textarea>
          <div class="buttons"><button class="primary">Steer</button><span class="hint">Its next run starts with your message.</span></div>
        </form>
      @else
        <p class="notice calm">This project has no <code>schedule</code> skill, so todos run in the order of the backlog.</p>
      @endif
      @if(model.pin().isEmpty())<p class="empty">It has no session to show.</p>@else@template.session(model.pin(), model.feed())@endif
    </div>
    <aside>
      <h2>Sessions</h2>
      <ol class="timeline">
        @for(var session : model.sessions())
          <li class="${session.equals(model.pin()) ? "good" : "later"}"><a href="${SchedulerPage.ADDRESS}?session=${session}" aria-current="${session.equals(model.pin()) ? "true" : "false"}">${DisplayFormats.moment(model.started(session))}</a>@template.when(model.started(session))</li>
        @endfor
      </ol>
    </aside>
  </div>
`)
