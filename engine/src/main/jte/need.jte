@import dev.noodle.control.ControlAction.OnLoop
@import dev.noodle.control.ControlAction.OnOrder
@import dev.noodle.files.Excerpts
@param AttentionItem need
@param dev.noodle.status.Status.OrderView order
!{var kind = need.kind();}
<li id="need-${kind}-${need.id()}" class="need ${need.tone()}">
  <div class="what">
    <h3><span class="tag ${need.tone()}">${need.label()}</span> <a href="${need.page()}">@template.words(Excerpts.clipped(need.title(), 200))</a></h3>
    @if(kind.equals("question"))
      <div class="prose question" tabindex="0">${SafeHtml.said(need.reason())}</div>
    @else
      <p class="reason">@template.words(Excerpts.clipped(DisplayFormats.forPage(need.reason()), 600))</p>
    @endif
    @if(order != null)
      <div class="facts"><span>${DisplayFormats.facts(order.id(), DisplayFormats.cost(order.spent()))}</span>@template.stages(order.stages())@template.findings(order.findings())</div>
    @endif
  </div>
  @if(kind.equals("review"))
    <a class="button primary" data-key="n" href="${need.page()}?tab=changes">Review</a>
  @elseif(kind.equals("approval") || kind.equals("plan"))
    <a class="button primary" href="${need.page()}">Read the plan</a>
  @elseif(kind.equals("question"))
    <form class="answer" hx-post="/api/control" data-say="The agent has your answer.">
      <input type="hidden" name="action" value="${OnOrder.REQUEST_CHANGES.word()}">
      <input type="hidden" name="order_id" value="${need.id()}">
      <textarea name="prompt" rows="1" required dir="auto" data-draft="message ${need.id()}" aria-label="Your answer" placeholder="Your answer"></textarea>
      <button class="primary">Answer</button>
    </form>
  @elseif(kind.equals("checkpoint"))
    @template.act(action = OnOrder.ACCEPT, label = "Done, go on", order = need.id(), value = order == null ? null : order.patch(), look = "primary")
  @elseif(kind.equals("start"))
    @template.act(action = OnOrder.RUN, label = "Start", order = need.id(), look = "primary", say = "It starts as soon as it may.")
  @elseif(kind.equals("provider"))
    @template.act(action = OnLoop.RESUME, label = "Try again", look = "primary")
  @elseif(kind.equals("paused"))
    @template.act(action = OnLoop.RESUME, label = "Resume", look = "primary")
  @elseif(kind.equals("red"))
    @template.act(action = OnOrder.RETRY, label = "Retry with the agent", order = need.id(), look = "primary", say = "The agent is asked to mend the gates.")
  @elseif(kind.equals("failed") || kind.equals("blocked"))
    <div class="buttons">
      @template.act(action = OnOrder.DISMISS, label = "Dismiss", order = need.id(), say = "Dismissed. Its work is kept, and its todo is on hold.")
      @template.act(action = OnOrder.RETRY, label = "Retry", order = need.id(), look = "primary", say = "It is tried again.")
    </div>
  @elseif(need.tone().equals("bad"))
    @template.act(action = OnOrder.RETRY, label = "Retry", order = need.id(), look = "primary", say = "It is tried again.")
  @elseif(!need.page().equals("/"))
    <a class="button" href="${need.page()}">Open</a>
  @endif
</li>
